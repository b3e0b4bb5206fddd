"""What people say about a bill in a clause of its own: `Bob counts double`, `my treat`.

People put these in too many ways to list. So a clause is known by its cue words, from the
`[remarks]` lists of each language, and by the people and figures in it. It is taken at once only if
nothing else in it could matter. Its words stay in the note, since they say why the shares differ.
"""
