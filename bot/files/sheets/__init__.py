"""The sheet that a group keeps by itself: a row an expense, with whatever columns they chose."""
