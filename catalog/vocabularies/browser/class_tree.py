"""The class tree, a level at a time. A class with several parents is under each."""

from dataclasses import dataclass

from vocab.namespaces import BF, BIB, FOAF, OA
from vocab.terms import Kind, Term, Vocabulary

from .term_summary import TermSummary, summarise_terms

MAIN_CLASSES = (BF.Work, BF.Instance, BF.Item, FOAF.Agent, BIB.Activity, BF.Title, OA.Annotation)


@dataclass(frozen=True, slots=True)
class Branch:
    """A class in the tree, with its number of descendants and its other parents."""

    entry: TermSummary
    size: int
    """How many terms lie below it."""
    also_under: list[TermSummary]


def children(iri: str, vocabulary: Vocabulary) -> list[Term]:
    """Return the terms directly below a term."""
    return [term for term in vocabulary.descendants(iri) if iri in term.parents]


def main_branches(vocabulary: Vocabulary) -> list[Branch]:
    """Return the roots that are shown first: Work, Instance, Item and the other main classes."""
    return [_build_branch(term, "", vocabulary) for term in filter(None, map(vocabulary.get, MAIN_CLASSES))]


def other_branches(vocabulary: Vocabulary) -> list[Branch]:
    """Return the remaining roots. With the main branches, these lead to every class."""
    tops = (term for term in vocabulary if term.kind is Kind.CLASS and _is_root(term.iri, vocabulary))
    return [_build_branch(term, "", vocabulary) for term in tops if term.iri not in MAIN_CLASSES]


def build_branches(iri: str, vocabulary: Vocabulary) -> list[Branch]:
    """Return the branches directly below a class."""
    return [_build_branch(term, iri, vocabulary) for term in children(iri, vocabulary)]


def _is_root(iri: str, vocabulary: Vocabulary) -> bool:
    # A file may put two classes each below the other, and then neither is higher.
    above = filter(None, map(vocabulary.get, vocabulary.ancestors(iri)))
    return all(vocabulary.is_a(each.iri, iri) for each in above if each.kind is Kind.CLASS)


def _build_branch(term: Term, under: str, vocabulary: Vocabulary) -> Branch:
    others = [parent for parent in term.parents if under and parent != under]
    size = len(vocabulary.descendants(term.iri))
    return Branch(TermSummary.of(term.iri, vocabulary), size, summarise_terms(others, vocabulary))
