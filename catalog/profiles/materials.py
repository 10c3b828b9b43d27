"""The materials that “New” offers: the fields that each starts with, and their defaults."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from operator import itemgetter

from catalog.description import Kind

from .cells import parse_statements
from .dctap import read_built_in_table, standard_profile
from .fields import Field, Profile, Statement


@dataclass(frozen=True, slots=True)
class Material:
    """A template for new records, such as a book or a map."""

    id: str
    label: str
    note: str
    defaults: dict[str, tuple[Statement, ...]]
    """By field id. Where this is empty, the field's own default applies."""

    def describes(self, kind: Kind) -> bool:
        """Return whether it has fields for this kind of record."""
        return any(field_id.startswith(f"{kind.label}.") for field_id in self.defaults)

    def fields(self, kind: Kind, profile: Profile) -> list[Field]:
        """Return the profile's fields that a new record of this kind starts with, with their defaults."""
        known = {field.id for field in profile.shape_for(kind).fields}
        chosen = ((profile.field(each), default) for each, default in self.defaults.items() if each in known)
        # Another profile may use the same name for another property, or for text.
        return [
            replace(field, default=default) if default and _matches_built_in(field) else field
            for field, default in chosen
        ]


def _matches_built_in(field: Field) -> bool:
    built_in = standard_profile().field(field.id)
    return (field.predicate, field.widget) == (built_in.predicate, built_in.widget)


@cache
def materials() -> dict[str, Material]:
    """Return the materials of ``materials.tsv``, by id."""
    found = {}
    for material_id, group in groupby(read_built_in_table("materials.tsv"), key=itemgetter("material")):
        rows = list(group)
        defaults = {row["field"]: parse_statements(row["default"]) for row in rows}
        found[material_id] = Material(material_id, rows[0]["label"], rows[0]["note"], defaults)
    return found
