"""Application profiles: DCTAP tables that define the fields of the form and the rules of validation."""
