"""The only code that writes records."""

from .annotations import annotate, withdraw_annotation, withdrawable
from .deletion import delete, deleted_along_with
from .derived_tables import rebuild, reindex
from .exceptions import InUseError, MalformedError, NotAllowedError, RefusedError, StaleError
from .writer import Change, Source, claim, load, save

__all__ = [
    "Change",
    "InUseError",
    "MalformedError",
    "NotAllowedError",
    "RefusedError",
    "Source",
    "StaleError",
    "annotate",
    "claim",
    "delete",
    "deleted_along_with",
    "load",
    "rebuild",
    "reindex",
    "save",
    "withdraw_annotation",
    "withdrawable",
]
