"""The terms and metadata that are extracted from one vocabulary file."""

import hashlib
import re
from dataclasses import dataclass, field

from vocab.terms import Term

_NAMESPACE = re.compile(r".*[/#](?=.)|.*:(?=.)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Contents:
    """A vocabulary file's terms, and what the file states about itself."""

    terms: tuple[Term, ...]
    namespace: str
    identifier: str
    """The IRI of the ontology or concept scheme that the file declares, if any."""
    title: str
    version: str
    schemes: dict[str, str]
    """The titles of its concept schemes, by IRI."""
    prefixes: dict[str, str] = field(repr=False)
    """The prefixes that the file declares, by namespace."""
    notes: tuple[str, ...] = field(repr=False)
    """Notices for the person who loads the file."""

    @property
    def digest(self) -> str:
        """A hash that shows whether the same contents are already loaded.

        It is stored. Renaming this class, `Term`, `Kind` or their fields makes every file look changed.
        """
        return hashlib.sha256(repr(self).encode()).hexdigest()


def get_namespace(iri: str) -> str:
    """Return the IRI without its last segment."""
    return match[0] if (match := _NAMESPACE.match(iri)) else iri
