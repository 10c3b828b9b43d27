"""The kinds of thing that “New” offers: which fields each starts with, and their defaults."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from operator import itemgetter

from catalog.description import Kind

from .cells import statements
from .dctap import standard, table
from .fields import Field, Profile, Statement


@dataclass(frozen=True, slots=True)
class Material:
    id: str
    label: str
    note: str
    defaults: dict[str, tuple[Statement, ...]]
    """By field id. Where this is empty, the field's own default holds."""

    def describes(self, kind: Kind) -> bool:
        return any(field_id.startswith(f"{kind.label}.") for field_id in self.defaults)

    def fields(self, kind: Kind, profile: Profile) -> list[Field]:
        known = {field.id for field in profile.shape_for(kind).fields}
        chosen = ((profile.field(each), default) for each, default in self.defaults.items() if each in known)
        # Another profile may use the same name for another property, or for text.
        return [
            replace(field, default=default) if default and _is_as_built_in(field) else field
            for field, default in chosen
        ]


def _is_as_built_in(field: Field) -> bool:
    built_in = standard().field(field.id)
    return (field.predicate, field.widget) == (built_in.predicate, built_in.widget)


@cache
def materials() -> dict[str, Material]:
    found = {}
    for material_id, group in groupby(table("materials.tsv"), key=itemgetter("material")):
        rows = list(group)
        defaults = {row["field"]: statements(row["default"]) for row in rows}
        found[material_id] = Material(material_id, rows[0]["label"], rows[0]["note"], defaults)
    return found
