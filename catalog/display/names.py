"""Display names: a label, its language and a URL for any value in a description."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import quote

from catalog.description import SUBJECT, Description, Literal, Node, Value
from catalog.description.iris import is_web_address
from catalog.description.kinds import parse_record_id, parse_team_id, team_iri, team_path
from catalog.description.labels import get_node_name
from catalog.description.text import clean_text, detect_direction
from catalog.models import Record, queries
from vocab.namespaces import BF, RDFS, compact
from vocab.terms import Vocabulary

from .code_labels import get_code_label

_ISBD_MARKS = tuple("/:;=,")
_TRAILING_ISBD_MARK = re.compile(r"(?<=\S)(?: [/:;=]|,)\s*$")


@lru_cache(maxsize=4096)
def get_term_path(iri: str, vocabulary: Vocabulary) -> str:
    """Return the path of a term's page, or an empty string if it has none."""
    place = vocabulary.locate(iri)
    return quote("/vocab/{}/{}".format(*place)) if place else ""


def get_prefixed_name(iri: str, vocabulary: Vocabulary) -> str:
    """Abbreviate an IRI. Unlike `compact`, this knows the prefixes of loaded vocabularies."""
    return ":".join(place) if (place := vocabulary.locate(iri)) else compact(iri)


@dataclass(frozen=True, slots=True)
class DisplayName:
    """The text that stands for a value on a page, with its language and where it links to."""

    text: str
    language: str = ""
    url: str = ""
    kind: str = ""
    """The kind of record, if it names one."""

    @classmethod
    def of_record(cls, record: Record) -> "DisplayName":
        text = f"{record.label} (deleted)" if record.deleted else record.label
        return cls(text, record.label_language, record.get_absolute_url(), record.kind).trimmed()

    @classmethod
    def of_term(cls, iri: str, vocabulary: Vocabulary) -> "DisplayName":
        """Name a term. It links to its page here or, if it is not cached, to its publisher."""
        url = get_term_path(iri, vocabulary) or (iri if is_web_address(iri) else "")
        return cls(vocabulary.label(iri), url=url)

    def trimmed(self) -> "DisplayName":
        """Return the name without the trailing ISBD mark that led on to the next MARC subfield."""
        if not self.text.rstrip().endswith(_ISBD_MARKS):
            return self
        return DisplayName(_TRAILING_ISBD_MARK.sub("", self.text), self.language, self.url, self.kind)

    @property
    def direction(self) -> str:
        return "ltr" if self.text.isascii() else detect_direction(self.text, self.language)


class NameResolver:
    """The display names of the values in some descriptions, whose records and teams it fetches in bulk."""

    def __init__(
        self, descriptions: Iterable[Description], vocabulary: Vocabulary, loaded: Iterable[Record] = ()
    ) -> None:
        """The records in `loaded` are not fetched again."""
        self.vocabulary = vocabulary
        self.local = {record.iri: DisplayName.of_record(record) for record in loaded}
        iris = {node.id for each in descriptions for node in each.walk() if node.id.startswith("/")}
        iris.difference_update(self.local)
        for record in queries.get_record_stubs(set(filter(None, map(parse_record_id, iris)))):
            self.local[record.iri] = DisplayName.of_record(record)
        for team_id, name in queries.get_team_names(set(filter(None, map(parse_team_id, iris)))).items():
            self.local[team_iri(team_id)] = DisplayName(clean_text(name), url=team_path(team_id))

    def of(self, value: Value) -> DisplayName:
        """Return the display name of any value."""
        if isinstance(value, Literal):
            return DisplayName(value.text, value.language)
        if value.id in self.local:
            return self.local[value.id]
        if value.id in self.vocabulary:
            return DisplayName.of_term(value.id, self.vocabulary)
        url = value.id if is_web_address(value.id) else ""
        if (stated := get_node_name(value) or value.literal(BF.code)) and stated.text.strip():
            return DisplayName(stated.text, stated.language, url)
        return DisplayName(self._fallback_label(value), url=url)

    def as_term(self, value: Value) -> DisplayName:
        """Name a class or a role, whose IRI ends in a word even when its vocabulary is not loaded."""
        name = self.of(value)
        return DisplayName.of_term(name.url, self.vocabulary) if name.url and name.text == name.url else name

    def label_links(self, description: Description) -> None:
        """Add an ``rdfs:label`` to each link to a local record or team that has no name."""
        for node in list(description.walk()):
            if (name := self.local.get(node.id)) and not get_node_name(node):
                node.add(RDFS.label, Literal(name.text, name.language))

    def _fallback_label(self, node: Node) -> str:
        if node.id == SUBJECT:
            return "This record"
        if node.is_part:
            broader = {each for iri in node.types for each in self.vocabulary.ancestors(iri) if each != iri}
            return (
                ", ".join(self.vocabulary.label(each) for each in node.types if each not in broader)
                or "Unnamed part"
            )
        return get_code_label(node.id) or node.id
