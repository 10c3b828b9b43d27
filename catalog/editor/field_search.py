"""What “Add field” finds for a name or a MARC tag."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from catalog.profiles.fields import LISTS, OTHER, Constraint, Field, Profile, Widget
from vocab.terms import Vocabulary

from .controls import Adder
from .hidden_inputs import Header, box_id
from .lookup_sources.terms import best_matches

_MOST = 14
_MARC_TAG = re.compile(r"[0-9]{3}")


class Offer(NamedTuple):
    adder: Adder
    elsewhere: str
    """The kind of record, if it is not the one that was asked."""


def offers(text: str, headers: list[Header], profile: Profile, vocabulary: Vocabulary) -> list[Offer]:
    """The first header is of the record that was asked. Its fields come before the others'."""
    own = headers[0]
    fields = _offers(own, own, profile)
    if not text.strip():
        return fields
    others = {each.kind: each for each in reversed(headers) if each.kind is not own.kind}
    beside = [offer for each in others.values() for offer in _offers(each, own, profile)]
    offered = {
        said for each in fields + beside for said in (*each.adder.field.match, *each.adder.field.default)
    }
    kinds = [
        Offer(replace(each.adder, field=variant, term=term), "")
        for each in fields
        for term, variant in variants(each.adder.field, profile, vocabulary)
        if not offered.issuperset(variant.default)
    ]
    found = [offer for each in (fields, beside, kinds) for offer in best_matches(text, each, _names)]
    found += [offer for offer in _next_best(text, fields + beside) if offer not in found]
    return found[:_MOST]


def variants(field: Field, profile: Profile, vocabulary: Vocabulary) -> Iterator[tuple[str, Field]]:
    """A general field, set to each role, scheme or purpose that could stand in place of its default."""
    if field.widget is not Widget.PART or field.match or len(field.default) != 1:
        return
    [(predicate, _)] = field.default
    for inner in profile.shape(field.shape_id).fields:
        if inner.predicate == predicate and inner.constraint in LISTS:
            for iri, term in inner.choices(vocabulary).items():
                if not term.deprecated:
                    yield (
                        iri,
                        replace(
                            field,
                            label=term.label,
                            help=field.label,
                            default=((predicate, iri),),
                            marc_tags=(),
                        ),
                    )


def _offers(header: Header, asked: Header, profile: Profile) -> list[Offer]:
    shape, elsewhere = profile.shape_for(header.kind), "" if header is asked else header.kind.label
    fields = (each for each in (*shape.fields, OTHER) if each.widget is not Widget.HIDDEN)
    return [
        Offer(Adder(each, header.key, box_id(header.key, shape.target_of(each))), elsewhere)
        for each in fields
    ]


def _names(offer: Offer) -> tuple[str, ...]:
    return offer.adder.field.label, *offer.adder.field.marc_tags


def _next_best(text: str, candidates: list[Offer]) -> list[Offer]:
    if _MARC_TAG.fullmatch(text.strip()):
        return [each for each in candidates if each.adder.field.constraint is Constraint.MARC_FIELD]
    return best_matches(text, candidates, lambda each: [each.adder.field.help])
