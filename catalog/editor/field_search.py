"""The search behind “Add field”, by name or MARC tag."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from catalog.profiles.fields import LIST_CONSTRAINTS, OTHER, Constraint, Field, Profile, Widget
from vocab.terms import Vocabulary

from .controls import AddButton
from .hidden_inputs import RecordHeader, box_id
from .lookup_sources.terms import best_matches

_MAX_MATCHES = 14
_MARC_TAG = re.compile(r"[0-9]{3}")


class FieldMatch(NamedTuple):
    """A field that was found, with the button that adds it."""

    button: AddButton
    elsewhere: str
    """The kind of record that has the field, if it is not the one that was searched from."""


def search_fields(
    text: str, headers: list[RecordHeader], profile: Profile, vocabulary: Vocabulary
) -> list[FieldMatch]:
    """Return the fields that match. The first header's record is searched from, so its fields come first."""
    own = headers[0]
    fields = _list_fields(own, own, profile)
    if not text.strip():
        return fields
    others = {each.kind: each for each in reversed(headers) if each.kind is not own.kind}
    other_fields = [match for each in others.values() for match in _list_fields(each, own, profile)]
    offered = {
        statement
        for each in fields + other_fields
        for statement in (*each.button.field.match, *each.button.field.default)
    }
    kinds = [
        FieldMatch(replace(each.button, field=variant, term=term), "")
        for each in fields
        for term, variant in get_field_variants(each.button.field, profile, vocabulary)
        if not offered.issuperset(variant.default)
    ]
    found = [match for each in (fields, other_fields, kinds) for match in best_matches(text, each, _names)]
    found += [match for match in _fallback_matches(text, fields + other_fields) if match not in found]
    return found[:_MAX_MATCHES]


def get_field_variants(field: Field, profile: Profile, vocabulary: Vocabulary) -> Iterator[tuple[str, Field]]:
    """Yield a general field set to each role, scheme or purpose that could replace its default, by IRI."""
    if field.widget is not Widget.PART or field.match or len(field.default) != 1:
        return
    [(predicate, _)] = field.default
    for inner in profile.shape(field.shape_id).fields:
        if inner.predicate == predicate and inner.constraint in LIST_CONSTRAINTS:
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


def _list_fields(header: RecordHeader, asked: RecordHeader, profile: Profile) -> list[FieldMatch]:
    shape, elsewhere = profile.shape_for(header.kind), "" if header is asked else header.kind.label
    fields = (each for each in (*shape.fields, OTHER) if each.widget is not Widget.HIDDEN)
    return [
        FieldMatch(AddButton(each, header.key, box_id(header.key, shape.target_of(each))), elsewhere)
        for each in fields
    ]


def _names(match: FieldMatch) -> tuple[str, ...]:
    return match.button.field.label, *match.button.field.marc_tags


def _fallback_matches(text: str, candidates: list[FieldMatch]) -> list[FieldMatch]:
    if _MARC_TAG.fullmatch(text.strip()):
        return [each for each in candidates if each.button.field.constraint is Constraint.MARC_FIELD]
    return best_matches(text, candidates, lambda each: [each.button.field.help])
