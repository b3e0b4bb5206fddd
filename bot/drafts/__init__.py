"""What someone means to record, the changes that can be made to it, and merging two edits."""
