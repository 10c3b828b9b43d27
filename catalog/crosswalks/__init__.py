"""Conversions between bibliotek-o and BIBFRAME, MARC and RDA. Nothing here imports Django."""
