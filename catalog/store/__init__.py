"""The only code that writes records.

Every write ends in `writer.commit_to_changeset`, which stores locked records as their next revisions under
one changeset and refreshes the derived tables. The ways to it differ only in what they check first::

    form, REST API    save_service -> writer.save    the profile, permission, the expected revision
    import jobs       writer.load                    permission, the expected revision
    bulk edits        bulk_edit.edit_records         permission; each record is edited under its lock

Imports and bulk edits are not validated against the profile, so that no record is refused for what its
source said. Annotating, deleting, restoring, merging and undoing have a module each, and end the same way.
"""

from .annotations import annotate, get_withdrawable_ids, withdraw_annotation
from .deletion import delete, find_cascade
from .derived_tables import rebuild, reindex
from .exceptions import InUseError, MalformedError, NotAllowedError, RefusedError, StaleError
from .save_service import (
    EditMessage,
    InvalidEditError,
    RecordEdit,
    save_edits,
    validate_and_save,
    validate_edit,
)
from .writer import Change, Source, claim_for_run, load, save

__all__ = [
    "Change",
    "EditMessage",
    "InUseError",
    "InvalidEditError",
    "MalformedError",
    "NotAllowedError",
    "RecordEdit",
    "RefusedError",
    "Source",
    "StaleError",
    "annotate",
    "claim_for_run",
    "delete",
    "find_cascade",
    "get_withdrawable_ids",
    "load",
    "rebuild",
    "reindex",
    "save",
    "save_edits",
    "validate_and_save",
    "validate_edit",
    "withdraw_annotation",
]
