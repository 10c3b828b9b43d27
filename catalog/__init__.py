"""The catalog: records, and everything that describes, stores, edits, finds and publishes them."""
