"""The words of /edit, which say only what is to change."""
