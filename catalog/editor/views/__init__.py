"""`pages` open the editor, `fragments` add to an open form, `posting` takes a whole form."""
