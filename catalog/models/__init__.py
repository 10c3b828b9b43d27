"""The catalog's tables. Only the store writes records, their history, and their indexes."""

from .changes import Datestamp, DatestampProgress, LoggedChange
from .derived import Link, SearchEntry, terms_in_use
from .drafts import Presence, SavedDraft
from .history import Changeset, Revision
from .imports import Import
from .legacy import Cleanup, LegacyText
from .lookups import CachedResponse, ServiceRateLimit
from .merges import Merge
from .profiles import StoredProfile
from .rda_mappings import MappingSheet
from .record import Record, RecordQuerySet
from .record_templates import RecordOrigin, Template

__all__ = [
    "CachedResponse",
    "Changeset",
    "Cleanup",
    "Datestamp",
    "DatestampProgress",
    "Import",
    "LegacyText",
    "Link",
    "LoggedChange",
    "MappingSheet",
    "Merge",
    "Presence",
    "Record",
    "RecordOrigin",
    "RecordQuerySet",
    "Revision",
    "SavedDraft",
    "SearchEntry",
    "ServiceRateLimit",
    "StoredProfile",
    "Template",
    "terms_in_use",
]
