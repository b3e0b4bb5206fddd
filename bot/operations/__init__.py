"""What people can do, and who may. Nothing here knows of Telegram, of HTML or of typed words.

An operation takes an `Actor` and typed arguments, and changes the actor's working copy of the
group. It returns its outcome, or raises `Denied`, and then the caller drops the copy.
"""
