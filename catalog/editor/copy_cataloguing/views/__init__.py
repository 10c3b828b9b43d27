"""The pages from which a new record is begun."""
