"""The lines that make no entry, such as those of /settle and /history, and a form's fields."""
