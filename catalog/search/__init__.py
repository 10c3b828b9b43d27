"""The home page, keyword search with facets, and autocomplete."""
