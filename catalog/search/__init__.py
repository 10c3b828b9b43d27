"""The home page, keyword search with its facets, and completing what is being typed."""
