"""The editor's views: `pages` open it, `fragments` add to an open form, and `submit` takes a whole form."""
