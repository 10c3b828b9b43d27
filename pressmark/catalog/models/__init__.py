"""The catalog's tables. Only the store writes records, their history, and what is derived from them."""

from . import changes, following  # noqa: F401
from .derived import Link, SearchEntry, terms_in_use
from .desk import Presence, SavedDraft
from .history import Changeset, Revision
from .imports import Import
from .legacy import Cleanup, LegacyText
from .lookups import Allowance, OutsideReply
from .mappings import MappingSheet
from .merges import Merge
from .profiles import StoredProfile
from .record import Record, RecordQuerySet
from .starters import Origin, Template

__all__ = [
    "Allowance",
    "Changeset",
    "Cleanup",
    "Import",
    "LegacyText",
    "Link",
    "MappingSheet",
    "Merge",
    "Origin",
    "OutsideReply",
    "Presence",
    "Record",
    "RecordQuerySet",
    "Revision",
    "SavedDraft",
    "SearchEntry",
    "StoredProfile",
    "Template",
    "terms_in_use",
]
