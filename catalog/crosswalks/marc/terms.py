"""Namespaces of the MARC code lists, and the two properties for data that BIBFRAME cannot express."""

from vocab.namespaces import MARC, Namespace

LOC_VOCABULARY = Namespace("http://id.loc.gov/vocabulary/")
LOC_AUTHORITIES = Namespace("http://id.loc.gov/authorities/")

CONVENTIONS = Namespace(LOC_VOCABULARY["descriptionConventions/"])
GENRE_SCHEMES = Namespace(LOC_VOCABULARY["genreFormSchemes/"])
NOTE_TYPES = Namespace(LOC_VOCABULARY["mnotetype/"])
ORGANIZATIONS = Namespace(LOC_VOCABULARY["organizations/"])
RELATIONSHIPS = Namespace(LOC_VOCABULARY["relationship/"])
STATUSES = Namespace(LOC_VOCABULARY["mstatus/"])

UNMAPPED_FIELD = MARC.unmappedField
"""A whole field that no rule reads, as a line of text on the Instance."""
FIELD_LAYOUT = MARC.fieldLayout
"""A field with its mapped text removed, on the part that was read from it. See `field_layout`."""
