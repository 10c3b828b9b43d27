"""`Term`, and `Vocabulary`: the read-only set of terms that the built-in tables and the cache both offer."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from urllib.parse import unquote

from vocab.namespaces import LOCAL, LOCAL_PREFIX, PREFIXES, Namespace

_WORD_BREAK = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[_\s]+")


class Kind(StrEnum):
    """The kind of a term. Its name is part of the digest that is stored for each loaded file."""

    CLASS = "class"
    PROPERTY = "property"
    INDIVIDUAL = "individual"


@dataclass(frozen=True, slots=True)
class Term:
    """A class, property or individual. It names other terms by IRI, known or not."""

    iri: str
    kind: Kind
    label: str
    gloss: str = ""
    parents: tuple[str, ...] = ()
    """Superclasses, superproperties or broader concepts."""
    types: tuple[str, ...] = ()
    """An individual's classes."""
    domains: tuple[str, ...] = ()
    ranges: tuple[str, ...] = ()
    inverse: str | None = None
    """As this term declares it. `Vocabulary.inverse` also finds one that the other declares."""
    deprecated: bool = False
    code: str = ""
    """The MARC code; for an Activity class, the relator code."""
    takes_text: bool = False
    """Whether a property's values are literals."""
    definition: str = ""
    """The publisher's definition, once its file is loaded. The gloss is Pressmark's."""
    labels: tuple[tuple[str, str], ...] = ()
    """The publisher's labels, as (language, label)."""
    schemes: tuple[str, ...] = ()
    """The concept schemes that list it."""
    equivalents: tuple[str, ...] = ()
    statements: tuple[tuple[str, str], ...] = ()
    """Of a local category: its attribute values and its broader category, as (property, IRI)."""


class Vocabulary:
    """A fixed set of terms, indexed by IRI, hierarchy and scheme.

    Lists come sorted by label, and include deprecated terms: old records still use them.
    """

    def __init__(
        self,
        terms: Iterable[Term],
        prefixes: Mapping[str, str] = PREFIXES,
        titles: Mapping[str, str] | None = None,
    ) -> None:
        """`titles` names the concept schemes and namespaces, which are not terms themselves."""
        self._titles = titles or {}
        self._namespaces = {**prefixes, LOCAL_PREFIX: str(LOCAL)}
        self._prefixes = {namespace: prefix for prefix, namespace in self._namespaces.items()}
        self._terms = {term.iri: term for term in sorted(terms, key=_label_order)}
        self._children: dict[str, list[str]] = defaultdict(list)
        self._members: dict[str, list[str]] = defaultdict(list)
        self._by_scheme: dict[str, list[Term]] = defaultdict(list)
        self._inverse_of: dict[str, str] = {}
        self._ancestors: dict[str, frozenset[str]] = {}
        for term in self:
            for parent in term.parents:
                self._children[parent].append(term.iri)
            for class_iri in term.types:
                self._members[class_iri].append(term.iri)
            for scheme in term.schemes:
                self._by_scheme[scheme].append(term)
            if term.inverse:
                self._inverse_of.setdefault(term.inverse, term.iri)

    def __iter__(self) -> Iterator[Term]:
        return iter(self._terms.values())

    def __len__(self) -> int:
        return len(self._terms)

    def __contains__(self, iri: object) -> bool:
        return iri in self._terms

    def get(self, iri: str) -> Term | None:
        return self._terms.get(iri)

    def label(self, iri: str) -> str:
        """Return the term's label or, failing that, a readable form of the end of the IRI."""
        term = self.get(iri)
        return term.label if term and term.label else self._titles.get(iri) or readable_name(iri)

    def ancestors(self, iri: str) -> frozenset[str]:
        """Return the IRIs above a term, through any of its parents."""
        # Records can name any IRI, so only known terms are cached.
        if iri not in self._terms:
            return frozenset()
        if iri not in self._ancestors:
            self._ancestors[iri] = _reachable(iri, self._parents_of)
        return self._ancestors[iri]

    def is_a(self, iri: str, ancestor: str) -> bool:
        """Return whether a term is `ancestor` or one of its descendants."""
        return iri == ancestor or ancestor in self.ancestors(iri)

    def descendants(self, iri: str) -> list[Term]:
        """Return the terms below a term, at any depth."""
        return self._sorted(_reachable(iri, self._children_of))

    def individuals(self, class_iri: str) -> list[Term]:
        """Return the members of a class and of its subclasses."""
        classes = {class_iri, *_reachable(class_iri, self._children_of)}
        return self._sorted({iri for each in classes for iri in self._members.get(each, ())})

    def in_namespace(self, namespace: Namespace | str) -> list[Term]:
        base = str(namespace)
        return [term for term in self if term.iri.startswith(base)]

    def in_scheme(self, scheme: str) -> list[Term]:
        return list(self._by_scheme.get(scheme, ()))

    def locate(self, iri: str) -> tuple[str, str] | None:
        """Return the prefix and name of a known term. The name may contain any character, even a slash."""
        if iri in self._terms:
            for end in range(len(iri) - 1, 0, -1):
                if prefix := self._prefixes.get(iri[:end]):
                    return prefix, iri[end:]
        return None

    def list_of(self, term: Term) -> str:
        """Return the title of the scheme or vocabulary that a term comes from."""
        if term.schemes:
            return self.label(term.schemes[0])
        place = self.locate(term.iri)
        return self.label(self._namespaces[place[0]]) if place else ""

    def find(self, prefix: str, name: str) -> Term | None:
        """Return the term with this prefix and name: the reverse of `locate`."""
        return self.get(self._namespaces[prefix] + name) if prefix in self._namespaces else None

    def inverse(self, iri: str) -> str | None:
        """Return a property's inverse, whichever of the two declares it."""
        term = self.get(iri)
        return term.inverse if term and term.inverse else self._inverse_of.get(iri)

    def _parents_of(self, iri: str) -> Iterable[str]:
        term = self.get(iri)
        return term.parents if term else ()

    def _children_of(self, iri: str) -> Iterable[str]:
        return self._children.get(iri, ())

    def _sorted(self, iris: Iterable[str]) -> list[Term]:
        return sorted((self._terms[iri] for iri in iris), key=_label_order)


def _label_order(term: Term) -> tuple[str, str]:
    return term.label.casefold(), term.iri


def _reachable(start: str, neighbours: Callable[[str], Iterable[str]]) -> frozenset[str]:
    seen = {start}
    pending = [start]
    while pending:
        found = set(neighbours(pending.pop())) - seen
        seen |= found
        pending.extend(found)
    return frozenset(seen - {start})


def readable_name(iri: str) -> str:
    """Return the end of an IRI as a phrase: "Playing speed" for ``playingSpeed``."""
    name = unquote(re.split(r"[/#:]", iri.rstrip("/#:"))[-1])
    words = [word if word.isupper() else word.lower() for word in _WORD_BREAK.split(name) if word]
    phrase = " ".join(words)
    return phrase[:1].upper() + phrase[1:] or iri
