"""Reading and writing RDF as Turtle, N-Triples, RDF/XML and JSON-LD."""
