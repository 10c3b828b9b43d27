"""Merging the declarations of a term, from loaded files and the built-in tables, into one term.

The result depends only on which files are loaded, so loading one again changes nothing.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from vocab.terms import Term


@dataclass(frozen=True, slots=True)
class VocabularyVersion:
    """The vocabulary and version that a loaded file contains."""

    namespace: str
    identifier: str
    """The ontology or scheme that the file declares. An excerpt has none."""
    version: str
    loaded_at: datetime


@dataclass(frozen=True, slots=True)
class Declaration:
    """A term as one loaded file declares it."""

    term: Term
    edition: VocabularyVersion
    is_superseded: bool
    """Whether a later version of its vocabulary is loaded too."""

    @property
    def rank(self) -> tuple[bool, tuple[int, ...], datetime]:
        """Its precedence: the term's own vocabulary wins, then the higher version, then the later load."""
        is_owners = bool(self.edition.identifier) and self.term.iri.startswith(self.edition.namespace)
        return is_owners, version_sort_key(self.edition.version), self.edition.loaded_at


def version_sort_key(version: str) -> tuple[int, ...]:
    """Return a sort key for a version, in which 1.10 follows 1.9."""
    return tuple(map(int, re.findall(r"\d{1,18}", version)))


def supersedes(later: VocabularyVersion, earlier: VocabularyVersion) -> bool:
    """Return whether `later` is a higher version of the same vocabulary as `earlier`."""
    same = later.identifier and later.identifier == earlier.identifier
    return bool(same) and () < version_sort_key(earlier.version) < version_sort_key(later.version)


def is_dropped(declarations: Sequence[Declaration]) -> bool:
    """Return whether only superseded files, or none, declare the term."""
    return all(each.is_superseded for each in declarations)


def merge_declarations(built_in: Term | None, declarations: Sequence[Declaration]) -> Term:
    """Merge a built-in term and its declarations into one term.

    A built-in term keeps its label, gloss and hierarchy, on which forms and conversions rely.
    """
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
