"""Clients for outside services: authority files and other libraries' catalogs."""
