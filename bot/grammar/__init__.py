"""Reading what people type. It never changes a group.

`readings` turns a command into drafts, and `commands` reads the lines that make no entry. The
other folders are the families of words that those two are built from.
"""
