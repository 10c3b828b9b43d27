"""The administrator's page for loading vocabularies."""
