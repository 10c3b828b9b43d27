"""bibliotek-o's modelling patterns and their terms. The template ``explanations.html`` has the prose."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from vocab.namespaces import BF, BIB, BIBDT, OA, RDF
from vocab.relationships import relationships
from vocab.terms import Vocabulary


@dataclass(frozen=True, slots=True)
class Pattern:
    """One of bibliotek-o's modelling patterns, and the terms that belong to it."""

    slug: str
    title: str
    marks: tuple[frozenset[str], ...]
    """Sets of terms. For each, one record that uses any of its terms is shown as an example."""
    related_roots: tuple[str, ...] = ()
    """Other terms that belong to the pattern, with their descendants."""

    @property
    def explanation(self) -> str:
        """The name of the template partial that explains it."""
        return f"vocabularies/browser/explanations.html#{self.slug}"


@lru_cache(maxsize=1)
def all_patterns(vocabulary: Vocabulary) -> list[Pattern]:
    def below(iri: str) -> frozenset[str]:
        return frozenset(term.iri for term in vocabulary.descendants(iri))

    def only(iri: str) -> tuple[frozenset[str]]:
        return (frozenset({iri}),)

    related = frozenset(term.iri for term in relationships(vocabulary))
    return [
        Pattern("types", "Types", (below(BF.Work), below(BF.Instance)), (RDF.type,)),
        Pattern("titles", "Titles", only(BIB.hasPreferredTitle), (BF.Title, BIB.TitleElement, BIB.Origin)),
        Pattern("activities", "Activities", only(BIB.hasActivity), (BIB.Activity, BIB.hasAgent)),
        Pattern("annotations", "Annotations", only(BIB.isTargetOf), (OA.Annotation, OA.Motivation)),
        Pattern("accessibility", "Accessibility", only(BF.contentAccessibility), (BF.ContentAccessibility,)),
        Pattern("relationships", "Relationships", (related,)),
        Pattern("legacy", "Legacy literals", only(BIBDT.legacySourceData)),
    ]


def patterns_with(iris: Iterable[str], vocabulary: Vocabulary) -> list[Pattern]:
    """Return the patterns that any of these terms belongs to."""
    family = {each for iri in iris for each in (iri, *vocabulary.ancestors(iri))}
    return [each for each in all_patterns(vocabulary) if family & set(each.related_roots).union(*each.marks)]
