"""A bill with one item a line."""
