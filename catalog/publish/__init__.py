"""Each record at its own URL, as a page or as RDF."""
