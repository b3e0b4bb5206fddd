"""A photo of a receipt to its shop, total, date and items, on this machine alone."""
