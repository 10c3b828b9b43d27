"""Which records the duplicate finder reports, and with what reason."""

import pytest

from catalog.description import Kind
from catalog.matching.duplicates import DuplicateFinder
from tests.catalog.quality.duplicates.conftest import twins  # noqa: F401
from tests.catalog.records import found_in, load, title
from vocab.builtin import builtin


def reasons(turtle, kind):
    typed = {each.kind: each.description for each in found_in(turtle)}
    return [each.reason for each in DuplicateFinder(builtin()).find(typed[kind], kind, typed.get(Kind.WORK))]


def numbered(scheme, number, more=""):
    return f':i a bf:Instance ; bf:identifiedBy [ a {scheme} ; rdf:value "{number}" ; {more} ] .'


def edition(name="L'Été à Łódź : récit", agent="Katō, Shūichi, 1919-2008", year="1990", by="Seuil", more=""):
    return f"""
    :w a bf:Work, bf:Text ; {title(name)} ;
        bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent [ foaf:name "{agent}" ] ] .
    :i a bf:Instance ; bf:instanceOf :w ; {title(name)} ; {more}
        bib:hasActivity [ a bib:PublisherActivity ; dcterms:date "{year}" ;
            bib:hasAgent [ foaf:name "{by}" ] ] .
    """


@pytest.mark.parametrize(
    ("scheme", "stored", "typed", "reason"),
    [
        ("bf:Isbn", "0-306-40615-2", "978 0 306 40615 7", "ISBN 9780306406157"),
        ("bf:Isbn", "080442957X (pbk.)", "9780804429573", "ISBN 9780804429573"),
        ("bf:Issn", "2434-561X", "2434561x", "ISSN 2434561X"),
        ("bf:Lccn", "   85000002 //r86", "85-2", "LCCN 85000002"),
        ("bf:Lccn", "sn 85-2", "sn85000002", "LCCN sn85000002"),
        ("bib:OclcIdentifier", "ocm00012345", "(OCoLC)12345", "OCLC number 12345"),
    ],
)
def test_an_identifier_is_known_however_it_is_written(db, scheme, stored, typed, reason):
    load(numbered(scheme, stored))
    assert reasons(numbered(scheme, typed), Kind.INSTANCE) == [f"Same {reason}"]


@pytest.mark.parametrize("status", ["bib:invalid", "bib:cancelled"])
def test_a_cancelled_or_invalid_identifier_is_no_reason(db, status):
    load(numbered("bf:Isbn", "0306406152", f"bf:status {status}"))
    assert reasons(numbered("bf:Isbn", "0306406152"), Kind.INSTANCE) == []


def test_the_same_digits_in_another_scheme_are_no_reason(db):
    load(numbered("bf:Lccn", "85000002"))
    assert reasons(numbered("bib:OclcIdentifier", "85000002"), Kind.INSTANCE) == []


@pytest.mark.parametrize(
    ("typed", "same_instance", "same_work"),
    [
        (edition("ete a LODZ", "Shuichi Kato", "[1990?]", "Éditions du Seuil"), True, True),
        (edition(year="2001"), False, True),
        (edition(by="Gallimard"), False, True),
        (edition(agent="Camus, Albert"), False, False),
        (edition("L'Été à Łódź : poèmes"), False, False),
        (edition().replace("bf:Text", "bf:MovingImage"), False, False),
    ],
    ids=["spelling", "date", "publisher", "agent", "subtitle", "content"],
)
def test_title_agent_and_date_tell_the_same_instance_from_the_same_work(db, typed, same_instance, same_work):
    load(edition())
    assert reasons(typed, Kind.INSTANCE) == ["Same title, agent and date"] * same_instance
    assert reasons(typed, Kind.WORK) == ["Same title and agent"] * same_work


def test_a_namesake_born_in_another_year_is_no_duplicate(db):
    load(':a a foaf:Person ; foaf:name "Smith, John, 1580-1631" .')
    assert reasons(':b a foaf:Person ; foaf:name "John Smith" .', Kind.AGENT) == ["Same name"]
    assert reasons(':b a foaf:Person ; foaf:name "John Smith" ; schema:birthDate "1938" .', Kind.AGENT) == []


def test_an_agent_is_known_by_its_authority_record(twins):  # noqa: F811
    typed = (
        ':b a foaf:Person ; foaf:name "Toro" ; owl:sameAs <https://id.loc.gov/authorities/names/n80002587> .'
    )
    assert reasons(typed, Kind.AGENT) == ["Same authority record"]
