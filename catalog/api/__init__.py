"""Interfaces for programs: REST, OAI-PMH, the change feed and SPARQL."""
