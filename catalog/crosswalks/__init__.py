"""Functions from description to description, between bibliotek-o and other models."""
