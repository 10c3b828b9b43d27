import pytest

from catalog.description import Kind, titles
from catalog.description.document import to_document
from catalog.description.normalisers import normalise_copy
from catalog.description.ranks import get_rank
from catalog.description.record_merge import merge_descriptions
from catalog.exchange.readers import InputFile, read_units
from tests.catalog.records import EX, found_in, title
from vocab.builtin import builtin
from vocab.namespaces import BF, BIB, DCTERMS, RDF


def work(turtle):
    [found] = found_in(f":work a bf:Work ; {turtle} .")
    return normalise_copy(found.description, Kind.WORK)


def both(ours, theirs, **options):
    return merge_descriptions(work(ours), work(theirs), Kind.WORK, [f"{EX}twin"], **options).root


def activity(role, name, more=""):
    return f'bib:hasActivity [ a bib:{role}Activity ; bib:hasAgent [ foaf:name "{name}" ] ; {more} ]'


def isbn(number, more=""):
    return f'bf:identifiedBy [ a bf:Isbn ; rdf:value "{number}" ; {more} ]'


def note(creator):
    return f'bib:isTargetOf [ oa:hasBody [ rdf:value "Foxed." ] ; dcterms:creator :{creator} ]'


def test_the_losers_preferred_title_becomes_another_title():
    root = both(title("Walden"), title("Life in the woods"))
    assert [each.text(RDF.value) for each in root.nodes(BIB.hasPreferredTitle)] == ["Walden"]
    assert [titles.get_full_title(each).text for each in root.nodes(BF.title)] == [
        "Walden",
        "Life in the woods",
    ]


@pytest.mark.parametrize(
    ("predicate", "ours", "theirs", "count"),
    [
        (BF.title, title("Cape Cod"), title("Cape cod."), 1),
        (BF.title, title("Cape Cod"), 'bf:title [ rdf:value "Cape Cod" ]', 1),
        (BF.title, title("Paris"), title("Paris", "fr"), 2),
        (BF.identifiedBy, isbn("0-306-40615-2"), isbn("0306406152", 'bf:qualifier "pbk."'), 1),
        (BF.identifiedBy, isbn("0306406152"), isbn("0306406152", "bf:status bib:invalid"), 2),
        (BIB.hasActivity, activity("Author", "Ann"), activity("Author", "Ann", 'dcterms:date "1854"'), 1),
        (BIB.hasActivity, activity("Author", "Ann"), activity("Editor", "Ann"), 2),
        (BIB.isTargetOf, note("a"), note("a"), 1),
        (BIB.isTargetOf, note("a"), note("b"), 2),
        (BF.code, 'bf:code "aB"', 'bf:code "Ab"', 2),
    ],
)
def test_only_equal_values_are_joined(predicate, ours, theirs, count):
    assert len(both(ours, theirs).values(predicate)) == count
    assert len(both(theirs, ours).values(predicate)) == count


def test_a_joined_part_says_what_either_did():
    [number] = both(isbn("0-306-40615-2"), isbn("0306406152", 'bf:qualifier "pbk."')).nodes(BF.identifiedBy)
    assert [each.text for each in number.values(RDF.value) + number.values(BF.qualifier)] == [
        "0-306-40615-2",
        "pbk.",
    ]


def test_a_name_gives_way_to_a_link_to_the_agent_of_that_name():
    linked = "bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :ann ]"
    [only] = both(activity("Author", "Ann"), linked, labels={f"{EX}ann": "Ann"}).nodes(BIB.hasActivity)
    assert [each.id for each in only.nodes(BIB.hasAgent)] == [f"{EX}ann"]


def test_the_losers_activities_are_ranked_after_the_survivors():
    first = 'vivo:rank "1"^^xsd:int'
    root = both(activity("Author", "Ann", first), activity("Author", "Bo", first))
    assert [get_rank(each) for each in root.nodes(BIB.hasActivity)] == [1, 2]


def test_a_relationship_between_the_two_goes():
    root = both("bf:relatedTo :twin", "bf:relatedTo :third ; dcterms:subject :twin")
    assert (root.iris(BF.relatedTo), root.iris(DCTERMS.subject)) == ([f"{EX}third"], [])


def test_parts_that_form_a_cycle_are_joined():
    ring = ':binding _:a . _:a :next _:b ; rdf:value "a" . _:b :next _:a'
    assert len(both(ring, ring).values(f"{EX}binding")) == 1


def test_a_real_record_combined_with_itself_is_unchanged(reference_data):
    file = InputFile("sample.xml", (reference_data / "marc" / "sample.xml").read_bytes())
    for unit, _ in zip(read_units([file], builtin()), range(40), strict=False):
        for found in unit.records:
            ours = normalise_copy(found.description, found.kind)
            assert to_document(merge_descriptions(ours, ours, found.kind, [])) == to_document(ours)
