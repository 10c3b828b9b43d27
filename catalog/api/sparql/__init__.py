"""The SPARQL endpoint, answered by a triple store that is synchronised from the change log."""
