"""The catalog's tables. Only the store writes records, their history, and their indexes."""

from .changes import Datestamp, LoggedChange, Stamping
from .derived import Link, SearchEntry, terms_in_use
from .drafts import Presence, SavedDraft
from .history import Changeset, Revision
from .imports import Import
from .legacy import Cleanup, LegacyText
from .lookups import Allowance, OutsideReply
from .merges import Merge
from .profiles import StoredProfile
from .rda_mappings import MappingSheet
from .record import Record, RecordQuerySet
from .record_templates import Origin, Template

__all__ = [
    "Allowance",
    "Changeset",
    "Cleanup",
    "Datestamp",
    "Import",
    "LegacyText",
    "Link",
    "LoggedChange",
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
    "Stamping",
    "StoredProfile",
    "Template",
    "terms_in_use",
]
