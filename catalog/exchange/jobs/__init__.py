"""Import jobs: upload, preview, batched execution, reporting and undo."""
