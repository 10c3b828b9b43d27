"""What loaded files declare, and the one term that comes of several files and the built-in tables.

The result depends only on which files are loaded, so loading one again changes nothing.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from vocab.terms import Term


@dataclass(frozen=True, slots=True)
class Edition:
    """Which vocabulary a loaded file is of, and which version."""

    namespace: str
    identifier: str
    """The ontology or scheme that the file says it is. An excerpt names none."""
    version: str
    loaded_at: datetime


@dataclass(frozen=True, slots=True)
class Declaration:
    term: Term
    edition: Edition
    is_superseded: bool
    """Whether a later version of its vocabulary is loaded too."""

    @property
    def rank(self) -> tuple[bool, tuple[int, ...], datetime]:
        is_owners = bool(self.edition.identifier) and self.term.iri.startswith(self.edition.namespace)
        return is_owners, version_order(self.edition.version), self.edition.loaded_at


def version_order(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d{1,18}", version)))


def supersedes(later: Edition, earlier: Edition) -> bool:
    same = later.identifier and later.identifier == earlier.identifier
    return bool(same) and () < version_order(earlier.version) < version_order(later.version)


def is_dropped(declarations: Sequence[Declaration]) -> bool:
    """Whether no current file has the term."""
    return all(each.is_superseded for each in declarations)


def merged(built_in: Term | None, declarations: Sequence[Declaration]) -> Term:
    """A built-in term keeps its label, gloss and place, on which forms and conversions rely."""
    declared = [each.term for each in sorted(declarations, key=lambda each: each.rank, reverse=True)]
    terms = [built_in, *declared] if built_in else declared
    labels = {language: label for term in reversed(terms) for language, label in term.labels}
    return replace(
        terms[0],
        deprecated=any(term.deprecated for term in (terms[0], *declared[:1]))
        or (not built_in and is_dropped(declarations)),
        definition=next((term.definition for term in terms if term.definition), ""),
        labels=tuple(sorted(labels.items())),
        schemes=tuple(dict.fromkeys(iri for term in terms for iri in term.schemes)),
        equivalents=tuple(dict.fromkeys(iri for term in terms for iri in term.equivalents)),
    )
