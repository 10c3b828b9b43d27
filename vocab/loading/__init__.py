"""Loading vocabularies: `sources` gives bytes, `reading` finds the terms, and `storing` caches them."""
