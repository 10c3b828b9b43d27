"""A cataloguer's work in progress: drafts, recent records, and who else has a record open."""
