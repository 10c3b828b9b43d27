"""Loading vocabulary files: their sources, a reader for each format, and the administrator's page."""
