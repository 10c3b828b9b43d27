"""What a file says, in the one form that every format is read into."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from vocab.iri_variants import canonical

_SPACE = re.compile(r"[\s\x00-\x20\ufffe\uffff]+")


class Text(NamedTuple):
    text: str
    language: str


@dataclass(slots=True)
class Subject:
    links: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    texts: defaultdict[str, list[Text]] = field(default_factory=lambda: defaultdict(list))

    def iris(self, *predicates: str) -> tuple[str, ...]:
        """Sorted, so that the order of a file's statements makes no difference."""
        return tuple(sorted({iri for each in predicates for iri in self.links.get(each, ())}))

    def all_texts(self, *predicates: str) -> Iterator[Text]:
        return (text for each in predicates for text in sorted(self.texts.get(each, ())))

    def text(self, *predicates: str) -> str:
        """From the first property that has it in English or in no language; failing that, in any."""
        return min(self.all_texts(*predicates), key=_foreignness, default=Text("", "")).text


@dataclass(slots=True)
class Statements:
    subjects: defaultdict[str, Subject] = field(default_factory=lambda: defaultdict(Subject))
    prefixes: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def link(self, subject: str, predicate: str, iri: str) -> None:
        self.subjects[canonical(subject)].links[predicate].append(canonical(iri))

    def say(self, subject: str, predicate: str, text: str, language: str = "") -> None:
        if text := unicodedata.normalize("NFC", _SPACE.sub(" ", text).strip()):
            self.subjects[canonical(subject)].texts[predicate].append(Text(text, language.lower()))

    def turn_round(self, predicates: Iterable[str], inverse: str) -> None:
        """Says from the object's side what the file says from the subject's."""
        for iri, subject in list(self.subjects.items()):
            for other in subject.iris(*predicates):
                if other in self.subjects:
                    self.link(other, inverse, iri)


def _foreignness(text: Text) -> int:
    return 0 if text.language.partition("-")[0] in {"en", "eng", ""} else 1
