"""The four kinds of record, the links between them, and the ids and IRIs of records and teams."""

from __future__ import annotations

import re
import secrets
from enum import StrEnum
from functools import lru_cache

from vocab.namespaces import BF, DCTERMS, FOAF
from vocab.terms import Vocabulary

from .graph import SUBJECT, Description, Node

# No vowels, so that no id spells a word; no "l", so that none is misread.
_ID_CHARACTERS = "0123456789bcdfghjkmnpqrstvwxz"
RECORD_ID_PATTERN = "[0-9a-z]{6,16}"


class Kind(StrEnum):
    """The kind of a record."""

    WORK = "work"
    INSTANCE = "instance"
    ITEM = "item"
    AGENT = "agent"

    @property
    def label(self) -> str:
        return self.capitalize()

    @property
    def plural(self) -> str:
        return f"{self}s"

    @property
    def rdf_class(self) -> str:
        return _CLASSES[self]

    @property
    def parent_link(self) -> str | None:
        """The property that links a record of this kind to its parent, if it has one."""
        return {Kind.INSTANCE: BF.instanceOf, Kind.ITEM: BF.itemOf}.get(self)

    @property
    def child(self) -> Kind | None:
        return {Kind.WORK: Kind.INSTANCE, Kind.INSTANCE: Kind.ITEM}.get(self)

    @classmethod
    def of(cls, node: Node, vocabulary: Vocabulary) -> Kind | None:
        """Return the kind that the node's classes imply, if any."""
        return find_kind(vocabulary, *node.types)


_CLASSES = {Kind.WORK: BF.Work, Kind.INSTANCE: BF.Instance, Kind.ITEM: BF.Item, Kind.AGENT: FOAF.Agent}
# Only the upward link is stored. The downward one is worked out when a record is published.
UPWARD_LINKS = {BF.hasInstance: BF.instanceOf, BF.hasItem: BF.itemOf}

_RECORD_IRI = re.compile(rf"/(?:{'|'.join(kind.plural for kind in Kind)})/({RECORD_ID_PATTERN}){SUBJECT}")
_TEAM_IRI = re.compile(rf"/teams/([0-9]{{1,9}}){SUBJECT}")


@lru_cache(maxsize=4096)
def find_kind(vocabulary: Vocabulary, *classes: str) -> Kind | None:
    """Return the kind of a core class among these or, failing that, among their superclasses."""
    above = frozenset().union(*map(vocabulary.ancestors, classes))
    return next(
        (kind for found in (classes, above) for kind, core in _CLASSES.items() if core in found), None
    )


def mint_id(length: int = 10) -> str:
    """Generate a random id."""
    number, base = secrets.randbelow(len(_ID_CHARACTERS) ** length), len(_ID_CHARACTERS)
    return "".join(_ID_CHARACTERS[number // base**place % base] for place in range(length))


def record_path(kind: Kind, record_id: str) -> str:
    return f"/{kind.plural}/{record_id}"


def record_iri(kind: Kind, record_id: str) -> str:
    """Return the relative IRI by which other descriptions link to a record's resource."""
    return record_path(kind, record_id) + SUBJECT


def parse_record_id(iri: str) -> str | None:
    """Return the record id in a relative IRI, or None if it is not a record's IRI."""
    return match[1] if (match := _RECORD_IRI.fullmatch(iri)) else None


def get_parent_ids(description: Description, kind: Kind) -> list[str]:
    """Return the ids of an Instance's Works, or of an Item's Instances."""
    return list(filter(None, map(parse_record_id, description.root.iris(kind.parent_link or ""))))


def team_path(team_id: int) -> str:
    return f"/teams/{team_id}"


def team_iri(team_id: int) -> str:
    return team_path(team_id) + SUBJECT


def parse_team_id(iri: str) -> int | None:
    return int(match[1]) if (match := _TEAM_IRI.fullmatch(iri)) else None


def get_annotating_team_ids(annotation: Node) -> set[int]:
    """Return the ids of this site's teams that wrote an annotation. An imported one has none."""
    return set(filter(None, map(parse_team_id, annotation.iris(DCTERMS.creator))))
