"""The cataloguer's form, with drafts and copy cataloguing.

The form carries each description whole, so the server keeps nothing between requests. `form_layout` and
`rows` lay a description out as controls, `form_parser` turns the posted controls back into a description,
`derived_values` fills in what the changes imply, and `submissions` validates and saves the result.

`views` imports `drafts` and `copy_cataloguing`, and all three import the modules beside this one.
"""
