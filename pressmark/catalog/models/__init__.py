"""Records, their history, and the tables derived from them. Only the store writes these."""

from . import desk, lookups, merges, profiles, starters  # noqa: F401
from .derived import Link, SearchEntry, terms_in_use
from .history import Changeset, Revision
from .imports import Import
from .legacy import Cleanup, LegacyText
from .mappings import MappingSheet
from .record import Record, RecordQuerySet

__all__ = [
    "Changeset",
    "Cleanup",
    "Import",
    "LegacyText",
    "Link",
    "MappingSheet",
    "Record",
    "RecordQuerySet",
    "Revision",
    "SearchEntry",
    "terms_in_use",
]
