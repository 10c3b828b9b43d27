"""The code lists that MARC's values become, and the two terms that hold what BIBFRAME has no place for."""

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
"""What is left of a field once its mapped text is taken out, on the part that the field became."""
