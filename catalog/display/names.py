"""A label, and somewhere to go, for any value."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import quote

from catalog.description import SUBJECT, Description, Literal, Node, Value
from catalog.description.iris import is_web_address
from catalog.description.kinds import record_id_in, team_id_in, team_iri, team_path
from catalog.description.labels import name_of
from catalog.description.text import cleaned, direction
from catalog.models import Record, queries
from vocab.namespaces import BF, RDFS, compact
from vocab.terms import Vocabulary

from .code_labels import code_name

_ISBD_MARKS = tuple("/:;=,")
_DANGLING = re.compile(r"(?<=\S)(?: [/:;=]|,)\s*$")


@lru_cache(maxsize=4096)
def term_path(iri: str, vocabulary: Vocabulary) -> str:
    """The address of a term's page; empty if it has none."""
    place = vocabulary.locate(iri)
    return quote("/vocab/{}/{}".format(*place)) if place else ""


def prefixed_name(iri: str, vocabulary: Vocabulary) -> str:
    """Unlike `compact`, this knows the prefixes of loaded vocabularies."""
    return ":".join(place) if (place := vocabulary.locate(iri)) else compact(iri)


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    language: str = ""
    url: str = ""
    kind: str = ""
    """The kind of record, if it names one."""

    @classmethod
    def of_record(cls, record: Record) -> "Name":
        text = f"{record.label} (deleted)" if record.deleted else record.label
        return cls(text, record.label_language, record.get_absolute_url(), record.kind).trimmed()

    @classmethod
    def of_term(cls, iri: str, vocabulary: Vocabulary) -> "Name":
        """A term that is not cached leads to its publisher."""
        url = term_path(iri, vocabulary) or (iri if is_web_address(iri) else "")
        return cls(vocabulary.label(iri), url=url)

    def trimmed(self) -> "Name":
        """Without the ISBD mark that led on to the next subfield of a MARC record."""
        if not self.text.rstrip().endswith(_ISBD_MARKS):
            return self
        return Name(_DANGLING.sub("", self.text), self.language, self.url, self.kind)

    @property
    def direction(self) -> str:
        return "ltr" if self.text.isascii() else direction(self.text, self.language)


class Names:
    """Looks up at once all the records and teams that some descriptions mention."""

    def __init__(
        self, descriptions: Iterable[Description], vocabulary: Vocabulary, at_hand: Iterable[Record] = ()
    ) -> None:
        """The records `at_hand` need no looking up."""
        self.vocabulary = vocabulary
        self.local = {record.iri: Name.of_record(record) for record in at_hand}
        iris = {node.id for each in descriptions for node in each.walk() if node.id.startswith("/")}
        iris.difference_update(self.local)
        for record in queries.headings(set(filter(None, map(record_id_in, iris)))):
            self.local[record.iri] = Name.of_record(record)
        for team_id, name in queries.team_names(set(filter(None, map(team_id_in, iris)))).items():
            self.local[team_iri(team_id)] = Name(cleaned(name), url=team_path(team_id))

    def of(self, value: Value) -> Name:
        if isinstance(value, Literal):
            return Name(value.text, value.language)
        if value.id in self.local:
            return self.local[value.id]
        if value.id in self.vocabulary:
            return Name.of_term(value.id, self.vocabulary)
        url = value.id if is_web_address(value.id) else ""
        if (stated := name_of(value) or value.literal(BF.code)) and stated.text.strip():
            return Name(stated.text, stated.language, url)
        return Name(self._unnamed(value), url=url)

    def as_term(self, value: Value) -> Name:
        """For a class or a role, whose IRI ends in a word even when its vocabulary is not loaded."""
        name = self.of(value)
        return Name.of_term(name.url, self.vocabulary) if name.url and name.text == name.url else name

    def label_links(self, description: Description) -> None:
        """Puts a label on each link to something else on this site that has none."""
        for node in list(description.walk()):
            if (name := self.local.get(node.id)) and not name_of(node):
                node.add(RDFS.label, Literal(name.text, name.language))

    def _unnamed(self, node: Node) -> str:
        if node.id == SUBJECT:
            return "This record"
        if node.is_part:
            broader = {each for iri in node.types for each in self.vocabulary.ancestors(iri) if each != iri}
            return (
                ", ".join(self.vocabulary.label(each) for each in node.types if each not in broader)
                or "Unnamed part"
            )
        return code_name(node.id) or node.id
