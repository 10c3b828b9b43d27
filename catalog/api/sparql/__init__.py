"""SPARQL, answered by a triple store that follows the changes."""
