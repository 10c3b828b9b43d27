"""Views that manage profiles, edit their rows and validate records."""
