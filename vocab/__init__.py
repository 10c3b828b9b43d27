"""Namespaces, the built-in term tables, and the term cache."""
