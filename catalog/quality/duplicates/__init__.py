"""The duplicate warning in the editor, and the pages that merge records."""
