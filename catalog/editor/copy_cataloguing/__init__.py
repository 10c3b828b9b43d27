"""Starting a record from another: copy cataloguing, derived Works and templates."""
