"""Views that show a record's history and restore earlier revisions."""
