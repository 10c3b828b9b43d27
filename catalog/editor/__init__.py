"""The cataloguer's forms.

The form carries each description whole, so the server keeps nothing between requests. `rows` lays a
description out as form controls, `reading` turns the posted controls back into a description,
`completion` fills in what follows from the changes, and `saving` checks it and calls the store.
"""
