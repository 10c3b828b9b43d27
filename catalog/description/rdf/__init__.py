"""RDF in and out, in four syntaxes."""
