"""Data quality: duplicates, clean-up of legacy text, and validation against profiles."""
