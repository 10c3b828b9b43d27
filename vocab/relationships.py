"""The properties that a cataloguer can use between two Works, Instances or Items."""

from vocab.correspondences import correspondences
from vocab.namespaces import BF, DCTERMS, RDAU
from vocab.terms import Term, Vocabulary

# RDAU properties have no domain or range, so only their place in the hierarchy distinguishes a
# relationship from an agent's role or an attribute. RDA has deprecated several of these top properties,
# and keeps the properties below them.
_TOP_PROPERTIES = frozenset(
    {
        RDAU.P60190,  # is description of
        RDAU.P60215,  # is described by
        RDAU.P60218,  # is evaluated by
        RDAU.P60313,  # has related resource
        RDAU.P60709,  # accompanying
        RDAU.P60710,  # derivative
        RDAU.P60712,  # equivalent
        RDAU.P60713,  # sequential
        RDAU.P60714,  # whole and part
        RDAU.P60848,  # referential
        RDAU.P61087,  # aggregates
        RDAU.P61088,  # is aggregated by
        RDAU.P61101,  # has source consulted
        RDAU.P61107,  # is source consulted of
        BF.relatedTo,
        DCTERMS.hasPart,
        DCTERMS.isPartOf,
    }
)

# These link Works, Instances and Items into a hierarchy, and the editor sets them itself.
_STRUCTURAL = frozenset({BF.hasInstance, BF.instanceOf, BF.hasItem, BF.itemOf})


def relationships(vocabulary: Vocabulary) -> list[Term]:
    """Return the relationship properties that are not deprecated, sorted by label."""
    offered = set(_TOP_PROPERTIES)
    offered.update(term.iri for top in _TOP_PROPERTIES for term in vocabulary.descendants(top))
    offered -= _STRUCTURAL | {each.bibframe for each in correspondences()}
    return [term for term in vocabulary if term.iri in offered and not term.deprecated]
