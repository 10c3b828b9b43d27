"""Bulk import, export and conversion of records."""
