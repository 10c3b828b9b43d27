"""The ids, IRIs, links and texts in a document, collected in one pass for validation and indexing."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import filterfalse

from .document import Document
from .graph import SUBJECT
from .iris import IriResolver, is_iri
from .kinds import parse_record_id
from .text import is_language_tag

_BLANK_LABEL = re.compile(r"_:\w+")
_FRAGMENT = re.compile(r"#[\w.-]+", re.ASCII)
_ANY_SITE = IriResolver("http://localhost")


@dataclass(slots=True)
class Mentions:
    """Everything that one document mentions, by category."""

    subject: str
    parts: set[str] = field(default_factory=set)
    """Blank node labels and fragment ids."""
    iris: set[str] = field(default_factory=set)
    """The IRIs of properties, datatypes, and resources that are not records here."""
    links: set[tuple[str, str, bool]] = field(default_factory=set)
    """For each link to a record: the property, the record's id, and whether the subject is the root."""
    texts: set[tuple[str, str]] = field(default_factory=set)
    """For each literal: the property and the text."""
    languages: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, document: Document) -> "Mentions":
        found, ids = cls(document["subject"]), set(document["nodes"])
        terms = found.iris
        for node_id, statements in document["nodes"].items():
            terms.update(statements)
            for predicate, values in statements.items():
                for value in values:
                    if not isinstance(value, str):
                        found.texts.add((predicate, value["text"]))
                        if "language" in value:
                            found.languages.add(value["language"])
                        if "datatype" in value:
                            terms.add(value["datatype"])
                    elif value[0] == "/" and (target := parse_record_id(value)):
                        found.links.add((predicate, target, node_id == found.subject))
                    else:
                        ids.add(value)
        found.parts = {each for each in ids if each.startswith(("_:", "#"))}
        found.iris |= ids - found.parts
        return found

    @property
    def linked_ids(self) -> set[str]:
        return {target for _, target, _ in self.links}

    def malformation(self) -> str | None:
        """Return an error message if the document could not be serialised as RDF."""
        if self.subject != SUBJECT:
            return f"A record describes {SUBJECT}, not {self.subject}."
        if invalid := [*filterfalse(_is_part_id, self.parts), *filterfalse(_is_storable_iri, self.iris)]:
            return f"“{min(invalid)}” is not an IRI."
        if invalid := [*filterfalse(is_language_tag, self.languages)]:
            return f"“{min(invalid)}” is not a language tag."
        return None


def _is_part_id(text: str) -> bool:
    if text.startswith("_:"):
        return bool(_BLANK_LABEL.fullmatch(text))
    return bool(_FRAGMENT.fullmatch(text)) or _is_storable_iri(text)


@lru_cache(maxsize=8192)
def _is_storable_iri(iri: str) -> bool:
    return is_iri(_ANY_SITE.absolute(iri))
