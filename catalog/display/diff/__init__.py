"""How two descriptions of a record differ, field by field."""
