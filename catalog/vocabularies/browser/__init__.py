"""The vocabulary browser: finding a term, and understanding it."""
