"""Namespaces of the MARC code lists, and the two properties for data that BIBFRAME cannot express."""

from vocab.namespaces import MARC, Namespace

LISTS = Namespace("http://id.loc.gov/vocabulary/")
AUTHORITIES = Namespace("http://id.loc.gov/authorities/")

CONVENTIONS = Namespace(LISTS["descriptionConventions/"])
GENRE_SCHEMES = Namespace(LISTS["genreFormSchemes/"])
NOTE_TYPES = Namespace(LISTS["mnotetype/"])
ORGANIZATIONS = Namespace(LISTS["organizations/"])
RELATIONSHIPS = Namespace(LISTS["relationship/"])
STATUSES = Namespace(LISTS["mstatus/"])

UNMAPPED_FIELD = MARC.unmappedField
"""A whole field that no rule reads, as a line of text on the Instance."""
FIELD_LAYOUT = MARC.fieldLayout
"""A field with its mapped text removed, on the part that was read from it. See `field_layout`."""
