"""The pages on which cataloguers import and export."""
