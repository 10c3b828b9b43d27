"""Rules that parse legacy text into proposals, and never guess. Nothing here needs Django."""
