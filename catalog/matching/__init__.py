"""Record matching: imported records against the catalog, mentions against records, and likely duplicates."""
