"""Whether two values say the same thing, so that a record need not hold both."""

from collections.abc import Mapping

from vocab.namespaces import BF, DCTERMS, MARC, RDF, VIVO

from . import titles
from .graph import Literal, Node, Value
from .identifiers import match_keys
from .labels import NAMING, name_of

# These tell where a part stands and when it was written, not what it says.
INCIDENTAL = frozenset({VIVO.rank, DCTERMS.created, DCTERMS.modified, MARC.fieldLayout})
_ONLY_NAMING = frozenset({RDF.type, *NAMING, *INCIDENTAL})
_DEEPEST = 60


def same_text(one: Literal, other: Literal) -> bool:
    """A missing language or datatype is no difference, nor are spacing and a closing ISBD mark."""
    qualifiers = {each.language or each.datatype for each in (one, other)} - {""}
    return len(qualifiers) < 2 and _bare(one.text) == _bare(other.text)


def _bare(text: str) -> str:
    """Case may matter in a code, but not in a phrase."""
    text = " ".join(text.split()).replace(" & ", " and ").rstrip(" .,:;/=") or text
    return text.casefold() if " " in text else text


class Comparer:
    """`labels` gives, by IRI, the names of the records that are linked to."""

    def __init__(self, labels: Mapping[str, str] | None = None) -> None:
        self._labels = labels or {}
        self._verdicts: dict[tuple[Node, Node], bool] = {}

    def same(self, predicate: str, one: Value, other: Value) -> bool:
        """Whether these values of a property are one thing, though either may say more of it."""
        if isinstance(one, Node) and isinstance(other, Node) and one.is_part and other.is_part:
            if predicate == BF.title:
                return _same_title(one, other)
            if predicate == BF.identifiedBy and match_keys(one):
                return self._same_number(one, other)
        return self._covers(one, other) or self._covers(other, one)

    def _same_number(self, one: Node, other: Node) -> bool:
        # A local number means something else to each library that gives it.
        issuers = (one.values(BF.assigner), other.values(BF.assigner))
        return (
            match_keys(one)[:1] == match_keys(other)[:1]
            and _standing(one) == _standing(other)
            and (not all(issuers) or self.same(BF.assigner, issuers[0][0], issuers[1][0]))
        )

    def _covers(self, more: Value, less: Value, depth: int = 0) -> bool:
        """Whether the first says all that the second does."""
        if isinstance(more, Literal) or isinstance(less, Literal):
            return isinstance(more, Literal) and isinstance(less, Literal) and same_text(more, less)
        if not less.is_part:
            return more.id == less.id
        if not more.is_part:
            return self._is_named_by(more, less)
        if (more, less) not in self._verdicts:
            self._verdicts[more, less] = True  # So that a cycle ends.
            self._verdicts[more, less] = depth < _DEEPEST and self._says_all(more, less, depth + 1)
        return self._verdicts[more, less]

    def _says_all(self, more: Node, less: Node, depth: int) -> bool:
        return more.iris(BF.status) == less.iris(BF.status) and all(
            any(self._covers(ours, value, depth) for ours in more.values(predicate))
            for predicate, value in less.pairs()
            if predicate not in INCIDENTAL
        )

    def _is_named_by(self, link: Node, part: Node) -> bool:
        """One record may link to an Agent that the other only names."""
        names = [name for predicate in NAMING for name in part.literals(predicate)]
        label = Literal(self._labels[link.id]) if link.id in self._labels else name_of(link)
        return (
            _ONLY_NAMING.issuperset(part.statements)
            and bool(names)
            and label is not None
            and all(same_text(name, label) for name in names)
        )


def _same_title(one: Node, other: Node) -> bool:
    """However each is divided into parts."""
    ours, theirs = titles.whole(one), titles.whole(other)
    return bool(ours and theirs and same_text(ours, theirs)) and _kinds(one) == _kinds(other)


def _kinds(title: Node) -> set[str]:
    return set(title.types) - {BF.Title}


def _standing(number: Node) -> tuple[set[str], set[str]]:
    return set(number.types) - {BF.Identifier}, set(number.iris(BF.status))
