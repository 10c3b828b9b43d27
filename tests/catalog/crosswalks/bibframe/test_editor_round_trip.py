"""Records as the editor makes them go to BIBFRAME, through a file, and come back the same."""

from importlib.resources import files

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.description import Description, Kind, Literal, Node, describe, titles
from catalog.description.normalisers import normalise_copy
from catalog.description.ranks import renumber
from catalog.profiles.dctap import standard_profile
from catalog.profiles.fields import Constraint, Widget
from tests.catalog.crosswalks.graphs import (
    as_bibframe,
    as_bibliotek_o,
    read_description,
    reread_reversed,
    to_n_triples,
    triples,
)
from vocab.builtin import builtin
from vocab.categories import carrier_types, content_types
from vocab.namespaces import BF, BIB, COUNTRIES, DCTERMS, EDTF, FOAF, OA, PROV, RDF, RDFS, XSD
from vocab.relationships import relationships

PROFILE, VOCABULARY = standard_profile(), builtin()
RELATIONSHIPS = [term.iri for term in relationships(VOCABULARY)]
LISTED = (Constraint.IRI_STEM, Constraint.INDIVIDUAL_OF)
WORDS = ["Walden", "Walden pond", "a life", "pond", "Part 2", "كليلة", "O'Neill : a study"]
STAMPS = {
    DCTERMS.creator: Node("http://example.org/teams/1#it"),
    DCTERMS.created: Literal("2026-01-05T10:00:00Z", datatype=XSD.dateTime),
}


def text(rng, datatype=""):
    if datatype == EDTF:
        return Literal(rng.choice(["1854", "1887~", "188X", "1887/1890"]), datatype=EDTF)
    return Literal(rng.choice(WORDS), "" if datatype else rng.choice(["", "en", "en", "ar"]))


def link(rng):
    return Node(f"http://example.org/elsewhere/{rng.randrange(1000)}")


def title(rng, *kinds):
    main = text(rng)
    later = rng.choices([BIB.SubtitleElement, BIB.PartNumberElement, BIB.PartNameElement], k=rng.randrange(4))
    parts = [
        *[describe(BIB.NonSortElement).add(RDF.value, Literal("The ", main.language))] * rng.randrange(2),
        describe(BIB.MainTitleElement).add(RDF.value, main),
        *(describe(element).add(RDF.value, text(rng)) for element in later),
    ]
    renumber(parts)
    node = describe(BF.Title, *kinds).add(DCTERMS.hasPart, *parts)
    origins = rng.sample(VOCABULARY.individuals(BIB.Origin), rng.randrange(3))
    node.add(BIB.hasOrigin, *(Node(origin.iri) for origin in origins))
    return node.add(RDF.value, titles.build_from_parts(node) if rng.randrange(4) else text(rng))


def activity(rng, field):
    roles = [term.iri for term in rng.sample(VOCABULARY.descendants(BIB.Activity), rng.randrange(3))]
    node = describe(BIB.Activity, *roles) if rng.randrange(2) else field.new_part()
    person = describe(FOAF.Agent, *[FOAF.Person] * rng.randrange(2)).add(FOAF.name, text(rng))
    node.add(BIB.hasAgent, *rng.sample([person, link(rng)], rng.randrange(3)))
    place = describe(PROV.Location).add(RDFS.label, text(rng))
    node.add(BIB.atLocation, *rng.sample([place, Node(COUNTRIES.meu)], rng.randrange(3)))
    return node.add(DCTERMS.date, text(rng, EDTF)).add(RDFS.label, *[text(rng)] * (rng.randrange(4) == 0))


def annotation(rng, field):
    node = field.new_part()
    if field.shape_id == "Note":
        node.set(OA.motivatedBy, [Node(rng.choice(VOCABULARY.individuals(OA.Motivation)).iri)])
    quotation = describe(OA.SpecificResource).add(OA.hasSource, link(rng))
    quotation.add(OA.hasSelector, describe(OA.TextQuoteSelector).add(OA.exact, Literal("As it was said.")))
    bodies = [describe(OA.TextualBody).add(RDF.value, text(rng)), quotation, link(rng)]
    node.set(OA.hasBody, rng.sample(bodies, rng.randint(1, 2)))
    node.statements |= {predicate: [value] for predicate, value in STAMPS.items() if rng.randrange(3)}
    return node


def shape_id(field):
    return PROFILE.shapes[field.shape_of].target_of(field).shape_id


def part(rng, field):
    """Build a part of any other shape, filled in from its own fields."""
    node = field.new_part()
    for inner in PROFILE.shapes[shape_id(field)].fields:
        if inner.constraint in (Constraint.SUBCLASS_OF, Constraint.INDIVIDUAL_OF):
            node.add(inner.predicate, Node(rng.choice(list(inner.choices(VOCABULARY)))))
        elif inner.widget is Widget.TEXT and (len(node.statements) < 2 or not rng.randrange(3)):
            node.add(inner.predicate, text(rng, inner.datatype))
    return node


def fill(rng, thing, field):
    if field.predicate in (BF.title, BIB.hasPreferredTitle):
        kinds = [each for each in field.new_part().types if each != BF.Title]
        thing.add(field.predicate, title(rng, *kinds))
    elif field.predicate == BIB.hasActivity:
        thing.add(field.predicate, activity(rng, field))
    elif field.predicate == BIB.isTargetOf:
        thing.add(field.predicate, annotation(rng, field))
    elif field.widget is Widget.STATEMENT:
        thing.add(rng.choice(RELATIONSHIPS), link(rng))
    elif field.widget is Widget.TEXT:
        thing.add(field.predicate, text(rng, field.datatype))
    elif shape_id(field) and rng.randrange(3 if field.widget is Widget.LOOKUP else 99):
        thing.add(field.predicate, part(rng, field))
    else:
        choices = list(field.choices(VOCABULARY)) if field.constraint in LISTED else []
        thing.add(field.predicate, Node(rng.choice(choices)) if choices else link(rng))


def fields_of(kind):
    fields = PROFILE.shape_for(kind).fields
    return [each for each in fields if each.predicate not in (RDF.type, BIB.hasPreferredTitle)]


def record(rng, kind, fields):
    thing = describe(kind.rdf_class, id="#it")
    if kind is Kind.AGENT:
        thing.add(RDF.type, Node(rng.choice([FOAF.Person, FOAF.Organization, BF.Family, BIB.Meeting])))
        thing.add(FOAF.name, text(rng))
    elif kind is not Kind.ITEM:
        thing.add(BIB.hasPreferredTitle, title(rng))
        category = rng.choice(content_types() if kind is Kind.WORK else carrier_types())
        thing.add(
            RDF.type, *map(Node, category.work_classes if kind is Kind.WORK else category.instance_classes)
        )
    for field in fields:
        fill(rng, thing, field)
    renumber(thing.nodes(BIB.hasActivity))
    return Description(thing)


def comparable(description):
    """Remove the ids of parts, since BIBFRAME has no node for some of them."""
    for node in list(description.walk()):
        node.id = "http://example.org/it" if node.id == "#it" else "" if node.is_part else node.id
    return description


def stored(description, kind):
    thing = description.by_id().get("http://example.org/it", description.root)
    thing.id = "#it"
    return comparable(normalise_copy(Description(thing), kind))


def assert_comes_back(made, kind):
    made = stored(made, kind)
    before, shown = triples(made), to_n_triples(made).decode()
    bibframe = reread_reversed(as_bibframe(made))
    once = triples(bibframe)
    assert triples(as_bibframe(bibframe)) == once
    back = stored(as_bibliotek_o(bibframe), kind)
    assert triples(back) == before, f"{shown}\n{to_n_triples(back).decode()}"
    assert triples(as_bibliotek_o(back)) == before


@settings(max_examples=150, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.randoms(use_true_random=True), st.sampled_from(Kind), st.data())
def test_any_record_that_the_form_can_make_comes_back_the_same(rng, kind, data):
    fields = data.draw(st.lists(st.sampled_from(fields_of(kind)), max_size=8))
    assert_comes_back(record(rng, kind, fields), kind)


@pytest.mark.parametrize("kind", Kind)
@settings(max_examples=3, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.randoms(use_true_random=True))
def test_a_record_with_every_field_filled_comes_back_the_same(kind, rng):
    assert_comes_back(record(rng, kind, fields_of(kind)), kind)


def test_the_samples_come_back_the_same():
    paths = [path for path in (files("catalog") / "samples").iterdir() if path.name.endswith(".ttl")]
    samples = read_description(b"\n".join(path.read_bytes() for path in paths))
    for thing in [node for node in samples.walk() if node.values(BIB.hasPreferredTitle)]:
        thing.add(BF.title, *thing.values(BIB.hasPreferredTitle))
    for thing in [node for node in samples.walk() if node.values(BIB.isTargetOf)]:
        for each in thing.nodes(BIB.isTargetOf):
            each.set(OA.hasTarget, [thing])
    before = triples(samples)
    assert triples(as_bibliotek_o(reread_reversed(as_bibframe(samples)))) == before
