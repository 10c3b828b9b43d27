"""What holds of anything that is typed into a box, an address or a header."""

import re
from datetime import UTC, date, datetime

import pyoxigraph as ox
import pytest
from django.core.exceptions import BadRequest
from django.db import connection
from edtf import parse_edtf
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from stdnum import ean

from catalog.api.oai.arguments import ListCursor, OaiError, validate_arguments
from catalog.api.sparql.query_guard import RefusedQueryError, sanitise_query
from catalog.description import Kind, Literal, Node, identifiers
from catalog.description.date_parser import parse_date
from catalog.description.dates import format_edtf, is_edtf
from catalog.description.iris import is_iri, repair_iri
from catalog.description.text import split_words
from catalog.editor.copy_cataloguing.cql import SearchIndex, build_cql, parse_search_terms
from catalog.editor.hidden_inputs import ControlType, RecordHeader, ValueSlot
from catalog.publish.negotiation import negotiate, negotiate_profile
from catalog.quality.cleanup.proposals.names import parse_names
from catalog.search.criteria import clean_search_text
from catalog.search.query_parser import FIELDS_BY_NAME, ParsedQuery
from tests.mutations import mutations
from vocab.namespaces import BF, RDF

OFFERED = ["text/html", "text/turtle", "application/rdf+xml"]
SEARCH = 'title:"Walden; or, life" author:thore* 0-306-40615-2 東京 l\'eau'
with_fixtures = settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])


def made_of(*pieces, separator=""):
    return st.lists(st.sampled_from(pieces), max_size=8).map(separator.join)


@with_fixtures
@given(mutations(SEARCH) | st.text(), st.sampled_from([None, *FIELDS_BY_NAME.values()]))
def test_any_search_is_a_query_that_postgres_takes(db, typed, field):
    query = ParsedQuery.parse(clean_search_text(typed), field)
    with connection.cursor() as cursor:
        for each in (query.tsquery(), query.unfinished().tsquery(), query.in_order(), query.any_word()):
            cursor.execute("SELECT numnode(%s::tsquery) > 0", [each])
            assert cursor.fetchone() == (bool(query.clauses),)


@settings(max_examples=40)
@given(mutations(SEARCH, " or ", '\\"') | st.text())
def test_nothing_typed_gets_out_of_its_quotes_in_cql(typed):
    query = build_cql(parse_search_terms(typed), dict.fromkeys(SearchIndex, "index"))
    assert set(re.sub(r'"(?:[^"\\]|\\.)*"', " ", query).replace("=", " ").split()) <= {
        "index",
        "and",
        "or",
        "all",
    }


@settings(max_examples=40)
@given(st.permutations(OFFERED), st.lists(st.integers(0, 1000), min_size=3, max_size=3, unique=True))
def test_the_type_with_the_highest_quality_is_chosen(types, qualities):
    accept = ", ".join(f"{each};q={quality / 1000}" for each, quality in zip(types, qualities, strict=True))
    assert negotiate(f"{accept}, */*", OFFERED) == types[qualities.index(max(qualities))]


@settings(max_examples=40)
@given(mutations(f'text/turtle;q=0.9;profile="a,b", <{BF}>;q=0.5, */*;q=0', "nan", "*=", "*=x'y'%41"))
def test_any_accept_header_chooses_what_is_offered_or_nothing(header):
    assert negotiate(header, OFFERED) in {None, *OFFERED}
    assert negotiate_profile(header, [str(BF)]) in {None, str(BF)}


SPARQL = """PREFIX : <urn:x:> SELECT ?s { ?s :p/:service? "a#b", 'c' . FILTER(?s<2 || ?from > 1) # note
 OPTIONAL { _:b :q [] } } LIMIT 1"""
STORE = ox.Store()


@settings(max_examples=40)
@given(mutations(SPARQL, "\\u0022", "'''", " FROM <urn:g> ", " DROP ALL "))
def test_screening_refuses_no_sound_query_for_its_spelling_and_settles_it(text):
    try:
        once = sanitise_query(text, datasets=False).text
    except RefusedQueryError as error:
        if "cannot be read" in str(error) and "\\" not in text:
            with pytest.raises(SyntaxError):
                STORE.query(text)
    else:
        assert sanitise_query(once, datasets=False).text.split() == once.split()


moments = st.datetimes(datetime(1970, 1, 1), timezones=st.just(UTC))  # noqa: DTZ001 - as Hypothesis wants it


@settings(max_examples=40)
@given(st.lists(moments, min_size=2, max_size=2).map(sorted), st.sampled_from(["", "works", "team-1"]))
def test_a_resumption_token_stands_for_its_selection(span, set_spec):
    selection = ListCursor("marc21", set_spec, *span, "7k2m9x")
    assert ListCursor.from_arguments({"resumptionToken": selection.token}) == selection


@settings(max_examples=40)
@given(
    st.dictionaries(
        st.sampled_from(["from", "until", "set"]), mutations("2026-02-28T23:59:59Z", "9999", "0000")
    ).map(lambda given: given | {"metadataPrefix": "oai_dc"})
    | st.fixed_dictionaries({"resumptionToken": mutations("oai_dc.works.1.253402300799999999.7k2m9x")})
)
@example({"metadataPrefix": "oai_dc", "from": "0001-01-01", "until": "9999-12-31"})
def test_any_oai_arguments_are_a_selection_or_an_error_of_the_protocol(arguments):
    try:
        given = validate_arguments(
            {"verb": ["ListRecords"]} | {name: [value] for name, value in arguments.items()}
        )
        outcome = ListCursor.from_arguments(given).prefix != ""
    except OaiError as error:
        outcome = error.code in {"badArgument", "badResumptionToken"}
    assert outcome


@with_fixtures
@given(mutations("99999999999999999-7k2m9x"))
@example("99999999999999999-7k2m9x")
def test_any_cursor_gives_a_page_or_a_bad_request(db, client, cursor):
    assert client.get("/api/works", {"cursor": cursor}).status_code in {200, 400}


@settings(max_examples=40)
@given(
    st.builds(
        ValueSlot, st.just("k1"), st.sampled_from(ControlType), st.text(), shown=st.text(), id=st.text()
    )
)
def test_a_value_comes_back_from_its_hidden_input(slot):
    assert ValueSlot.unpack(slot.pack()) == slot


@pytest.mark.parametrize(
    "good", [ValueSlot("k1", ControlType.TEXT, "a", position=1), RecordHeader("7k2m9x", Kind.WORK, 1)]
)
@settings(max_examples=40)
@given(data=st.data())
def test_a_damaged_hidden_input_is_whole_or_a_bad_request(good, data):
    try:
        read = good.unpack(data.draw(mutations(good.pack(), "\\ud800", "9" * 30, "null")))
    except BadRequest:
        return
    assert good.unpack(read.pack()) == read


@settings(max_examples=40)
@given(
    st.dates(date(1000, 1, 1), date(2999, 12, 31)), st.sampled_from(["%B %d, %Y", "%d %b. %Y", "[%Y%m%d]"])
)
def test_a_day_is_read_however_it_was_written(day, form):
    assert parse_date(day.strftime(form)) == day.isoformat()


@settings(max_examples=40)
@given(
    made_of("1854", "1862", "185", "18", "ca.", "-", "?", "u", " ", "between ", " and ", " or ", "May ", "0s")
)
def test_a_proposed_date_is_edtf(text):
    assert not (proposed := parse_date(text)) or parse_edtf(proposed)


@settings(max_examples=40)
@given(mutations("1854-02-28~/..", "X", "-00", "-31", "-21", "Y", "E", "S", "T10:00:00"))
def test_a_date_that_passes_is_edtf_and_can_be_shown(text):
    assert not is_edtf(text) or (parse_edtf(text) and format_edtf(text))


@settings(max_examples=40)
@given(
    made_of("Ada Quill", "Bo", "van", "Jr.", "J. R.", "Press", ",", "and", "&", "editor", ".", separator=" ")
)
def test_proposed_names_keep_every_word_in_order(text):
    if names := parse_names(text):
        assert [w for w in split_words(" ".join(names)) if w != "and"] == [
            w for w in split_words(text) if w != "and"
        ]


@settings(max_examples=40)
@given(st.text("0123456789", min_size=9, max_size=9), st.sampled_from(["", "-", " "]))
def test_an_isbn_matches_its_thirteen_digit_form(digits, separator):
    check = "0123456789X"[sum(place * int(digit) for place, digit in enumerate(digits, 1)) % 11]
    isbn = Node().add(RDF.type, Node(BF.Isbn)).add(RDF.value, Literal(digits + separator + check))
    assert f"978{digits}{ean.calc_check_digit(f'978{digits}')}" in identifiers.build_match_keys(isbn)


@settings(max_examples=40)
@given(
    st.sampled_from(list(identifiers.SCHEMES)),
    st.sampled_from(["0-306-40615-2", "0378-5955", "979-0-2600-0043-8", "US-SKG-19-12345"]).flatmap(
        mutations
    ),
)
def test_any_number_is_sound_or_has_a_fault(scheme, number):
    identifier = Node().add(RDF.type, Node(scheme)).add(RDF.value, Literal(number))
    assert identifiers.find_number_error(identifier, number) or identifiers.build_match_keys(identifier)


@settings(max_examples=40)
@given(mutations("http://user@example.org:80/a%20b?c=d#e", "[::1]", "%zz"))
def test_a_repaired_iri_is_one_that_oxigraph_takes(text):
    iri = repair_iri(text)
    assert iri is None or (is_iri(iri) and ox.NamedNode(iri).value == repair_iri(iri))
