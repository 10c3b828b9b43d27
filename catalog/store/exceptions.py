"""Why the store may refuse. A refusal changes nothing, and its message is fit to show."""

from django.core.exceptions import PermissionDenied

from catalog.models import Record


class RefusedError(Exception):
    pass


class NotAllowedError(RefusedError, PermissionDenied):
    pass


class MalformedError(RefusedError):
    pass


class InUseError(RefusedError):
    pass


class OrphanedError(RefusedError):
    def __init__(self, parent: Record) -> None:
        super().__init__(f"Its {parent.type.label} “{parent}” has been deleted. Bring that back first.")
        self.parent = parent


class StaleError(RefusedError):
    """Somebody else saved first."""

    def __init__(self, records: list[Record]) -> None:
        super().__init__(
            " ".join(
                f"The {record.type.label} “{record}” was {'deleted' if record.deleted else 'saved'} "
                "after you opened it."
                for record in records
            )
        )
        self.records = records


def named(record: Record) -> str:
    """For a refusal to somebody of another team, who may not read a deleted record."""
    return f"A deleted {record.type.label}" if record.deleted else f"“{record}”"
