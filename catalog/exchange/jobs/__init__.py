"""Imports that are previewed, run a batch at a time, reported on and undone."""
