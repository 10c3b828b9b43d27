"""The administrator's page for a library's own RDA mapping sheets."""
