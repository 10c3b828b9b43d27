"""Catalogs of 10,000 and 100,000 Instances, and how long requests to them take. `make bench` runs it."""
