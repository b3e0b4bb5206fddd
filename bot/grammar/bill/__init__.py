"""A bill on one line: who paid, who shares, and for how much."""
