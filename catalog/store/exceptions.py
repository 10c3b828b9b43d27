"""The errors with which the store refuses a write. Nothing has changed, and the message can be shown."""

from django.core.exceptions import PermissionDenied

from catalog.models import Record


class RefusedError(Exception):
    """The base of the store's errors."""


class NotAllowedError(RefusedError, PermissionDenied):
    """The user lacks permission for this change."""


class MalformedError(RefusedError):
    """The change, or the description in it, is invalid."""


class InUseError(RefusedError):
    """The record cannot be deleted while others link to it."""


class OrphanedError(RefusedError):
    """The record cannot be restored while its parent is deleted."""

    def __init__(self, parent: Record) -> None:
        super().__init__(f"Its {parent.type.label} “{parent}” has been deleted. Bring that back first.")
        self.parent = parent


class StaleError(RefusedError):
    """An edit conflict: these records were saved or deleted after the user opened them."""

    def __init__(self, records: list[Record]) -> None:
        super().__init__(
            " ".join(
                f"The {record.type.label} “{record}” was {'deleted' if record.deleted else 'saved'} "
                "after you opened it."
                for record in records
            )
        )
        self.records = records


def name_for_outsider(record: Record) -> str:
    """Name a record in an error for a user of another team, who may not read a deleted record's label."""
    return f"A deleted {record.type.label}" if record.deleted else f"“{record}”"
