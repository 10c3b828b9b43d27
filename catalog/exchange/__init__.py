"""Records in and out in bulk."""
