"""The REST API: list, read, create, replace and delete records as RDF."""
