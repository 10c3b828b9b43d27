"""Records: their descriptions, the store, the editor, and publishing."""
