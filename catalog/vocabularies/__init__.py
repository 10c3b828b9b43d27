"""The pages for vocabularies: browsing terms, loading files, local categories and RDA mapping sheets."""
