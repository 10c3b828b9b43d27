"""Deciding whether two values are equivalent, so that a record need not have both."""

from collections.abc import Mapping

from vocab.namespaces import BF, DCTERMS, MARC, RDF, VIVO

from . import titles
from .graph import Literal, Node, Value
from .identifiers import build_match_keys
from .labels import NAME_PROPERTIES, get_node_name

# These give a part's position and when it was written, not its content.
INCIDENTAL_PROPERTIES = frozenset({VIVO.rank, DCTERMS.created, DCTERMS.modified, MARC.fieldLayout})
_NAME_ONLY_PROPERTIES = frozenset({RDF.type, *NAME_PROPERTIES, *INCIDENTAL_PROPERTIES})
_MAX_DEPTH = 60


def is_same_text(one: Literal, other: Literal) -> bool:
    """Compare two literals, ignoring spacing, a closing ISBD mark, and a missing language or datatype."""
    qualifiers = {each.language or each.datatype for each in (one, other)} - {""}
    return len(qualifiers) < 2 and _comparison_form(one.text) == _comparison_form(other.text)


def _comparison_form(text: str) -> str:
    """Return the text as it is compared. Case may matter in a code, but not in a phrase."""
    text = " ".join(text.split()).replace(" & ", " and ").rstrip(" .,:;/=") or text
    return text.casefold() if " " in text else text


class ValueComparer:
    """A cached comparison of values. `labels` maps the IRIs of linked records to their names."""

    def __init__(self, labels: Mapping[str, str] | None = None) -> None:
        self._labels = labels or {}
        self._cache: dict[tuple[Node, Node], bool] = {}

    def is_same(self, predicate: str, one: Value, other: Value) -> bool:
        """Return whether two values of a property are equivalent, though either may have more detail."""
        if isinstance(one, Node) and isinstance(other, Node) and one.is_part and other.is_part:
            if predicate == BF.title:
                return _is_same_title(one, other)
            if predicate == BF.identifiedBy and build_match_keys(one):
                return self._is_same_identifier(one, other)
        return self._covers(one, other) or self._covers(other, one)

    def _is_same_identifier(self, one: Node, other: Node) -> bool:
        # A local number means something else to each library that gives it.
        issuers = (one.values(BF.assigner), other.values(BF.assigner))
        return (
            build_match_keys(one)[:1] == build_match_keys(other)[:1]
            and _classes_and_statuses(one) == _classes_and_statuses(other)
            and (not all(issuers) or self.is_same(BF.assigner, issuers[0][0], issuers[1][0]))
        )

    def _covers(self, more: Value, less: Value, depth: int = 0) -> bool:
        """Return whether `more` has all the information that `less` has."""
        if isinstance(more, Literal) or isinstance(less, Literal):
            return isinstance(more, Literal) and isinstance(less, Literal) and is_same_text(more, less)
        if not less.is_part:
            return more.id == less.id
        if not more.is_part:
            return self._is_named_by(more, less)
        if (more, less) not in self._cache:
            self._cache[more, less] = True  # So that a cycle ends.
            self._cache[more, less] = depth < _MAX_DEPTH and self._covers_statements(more, less, depth + 1)
        return self._cache[more, less]

    def _covers_statements(self, more: Node, less: Node, depth: int) -> bool:
        return more.iris(BF.status) == less.iris(BF.status) and all(
            any(self._covers(ours, value, depth) for ours in more.values(predicate))
            for predicate, value in less.pairs()
            if predicate not in INCIDENTAL_PROPERTIES
        )

    def _is_named_by(self, link: Node, part: Node) -> bool:
        """Return whether `part` is only the name of `link`. One record may link where another names."""
        names = [name for predicate in NAME_PROPERTIES for name in part.literals(predicate)]
        label = Literal(self._labels[link.id]) if link.id in self._labels else get_node_name(link)
        return (
            _NAME_ONLY_PROPERTIES.issuperset(part.statements)
            and bool(names)
            and label is not None
            and all(is_same_text(name, label) for name in names)
        )


def _is_same_title(one: Node, other: Node) -> bool:
    """Compare two titles by text and class, however each is divided into parts."""
    ours, theirs = titles.get_full_title(one), titles.get_full_title(other)
    return bool(ours and theirs and is_same_text(ours, theirs)) and _title_classes(one) == _title_classes(
        other
    )


def _title_classes(title: Node) -> set[str]:
    return set(title.types) - {BF.Title}


def _classes_and_statuses(number: Node) -> tuple[set[str], set[str]]:
    return set(number.types) - {BF.Identifier}, set(number.iris(BF.status))
