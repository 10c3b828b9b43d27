import httpx
import pyoxigraph as ox
import pytest

from catalog.api.sparql.query_guard import RefusedQueryError, sanitise_query

CALLS = [
    "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
    "select*{sErViCe<URL>{?s?p?o}}",
    "SELECT * { SERVICESILENT<URL>{ ?s ?p ?o } }",
    "SELECT * { SERVICE # it's\n<URL> { ?s ?p ?o } }",
    "SELECT * { # comment\rSERVICE <URL> { ?s ?p ?o } }",
    "PREFIX : <URL> SELECT * { SERVICE:{ ?s ?p ?o } }",
    "PREFIX x: <URL> SELECT * { SERVICEx:a { ?s ?p ?o } }",
    "PREFIX x: <URL> PREFIX SERVICEx: <urn:x:> SELECT * { SERVICEx:a { ?s ?p ?o } }",
    "SELECT * { ?a ?b 1SERVICE<URL>{ ?s ?p ?o } }",
    "SELECT * { ?a ?b trueSERVICE<URL>{ ?s ?p ?o } }",
    "SELECT * { ?a ?b ?c.SERVICE<URL>{ ?s ?p ?o } }",
    "SELECT * { FILTER(1<2)SERVICE#>\n<URL> { ?s ?p ?o } }",
    "SELECT * { FILTER('a'<'b>') SERVICE <URL> { ?s ?p ?o } FILTER(1!='') } #'",
    "SELECT * { FILTER(1<2#>'''\n) SERVICE <URL> { ?s ?p ?o } } #'''",
    "SELECT * { FILTER(1<=2)SERVICE#>\n<URL> { ?s ?p ?o } }",
    "PREFIX x: <urn:x:> SELECT * { BIND(x:a\\# AS ?a) SERVICE <URL> { ?s ?p ?o } }",
    "PREFIX x: <urn:x:> SELECT * { VALUES ?a { x:a\\' } SERVICE <URL> { ?s ?p ?o } } #'",
    "SELECT * { VALUES ?a {''' '} SERVICE <URL> { ?s ?p ?o } } #\\q'''",
    "ASK { FILTER EXISTS { { SELECT * { SERVICE <URL> { ?s ?p ?o } } } } }",
]
OTHER_STORES_CALL = [
    r"SELECT * { \u0053ERVICE <URL> { ?s ?p ?o } }",
    r"SELECT * { SERVIC\U00000045 <URL> { ?s ?p ?o } }",
    r'SELECT * { BIND("\u0022 AS ?a) SERVICE <URL> { ?s ?p ?o } BIND(\u0022" AS ?b) }',
    r"SELECT * { # \u000a SERVICE <URL> { ?s ?p ?o } }",
    r"SELECT * { \u005cu0053ERVICE <URL> { ?s ?p ?o } }",
    "SELECT * FROM <URL> { ?s ?p ?o }",
    "SELECT*FROMNAMED<URL>{ ?s ?p ?o }",
    'DEFINE get:soft "soft" SELECT * { GRAPH <URL> { ?s ?p ?o } }',
]
UPDATES = [
    "LOAD <URL>",
    "load<URL>",
    r"\u004cOAD SILENT <URL>",
    "PREFIX select: <urn:x:> # SELECT\nINSERT DATA { select:a select:b 1 }",
    "DELETEWHERE{?s?p?o}",
    "WITH <urn:x:g> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }",
    "ASK {} ; DROP ALL",
]
HARMLESS = [
    'SELECT ?x { BIND("SERVICE <a:b> {} LOAD" AS ?x) }',
    "SELECT ?x { BIND('''it's a\nSERVICE''' AS ?x) } # DROP SERVICE",
    "SELECT ?x { BIND(<urn:service#load> AS ?x) }",
    "SELECT * { VALUES (?x ?y) { (1 <http://example.org/service#it's>) } }",
    "SELECT ?service ?load ?from { VALUES (?service $load ?from) { (1 2 3) } }",
    "PREFIX service: <urn:x:> SELECT ?x { VALUES ?x { service:load service: service:a\\.b } }",
    "PREFIXx:<urn:x:>SELECT?x{VALUES?x{x:Service x:wasDerivedFrom x:insert}}",
    "ASK { _:service ?p _:from }",
    "SELECT ?x { VALUES ?x { 1 2 3 } FILTER(?x<3&&?x>1||?x<=1) }",
    r'SELECT ?x { BIND("caf\u00e9 \\u0053ERVICE \"" AS ?x) }',
    "SELECT ?名前 { BIND('源氏'@ja-Hani AS ?名前) }",
]


def post(url, query):
    return httpx.post(f"{url}/query", data={"query": query}, trust_env=False, verify=False)


@pytest.mark.parametrize("query", CALLS + OTHER_STORES_CALL)
def test_no_spelling_makes_the_store_call_out(query, oxigraph_url, mock):
    try:
        passed = sanitise_query(query.replace("URL", mock.url), datasets=False)
    except RefusedQueryError:
        return
    assert post(oxigraph_url, passed.text).status_code == 400
    assert mock.calls == []


def test_unscreened_those_spellings_do_make_it_call(oxigraph_url, mock):
    post(oxigraph_url, "ASK {}")
    for query in (CALLS[0], CALLS[6], CALLS[7], CALLS[11], CALLS[12]):
        mock.calls.clear()
        post(oxigraph_url, query.replace("URL", mock.url))
        assert mock.calls, query


@pytest.mark.parametrize("query", UPDATES)
def test_an_update_is_refused(query):
    with pytest.raises(RefusedQueryError, match="only reads"):
        sanitise_query(query, datasets=True)


@pytest.mark.parametrize("query", HARMLESS)
def test_the_words_are_allowed_in_strings_iris_and_names_and_mean_the_same(query):
    def answer(text):
        return ox.Store().query(text).serialize(format=ox.QueryResultsFormat.JSON)

    assert answer(sanitise_query(query, datasets=False).text) == answer(query)


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("ASK " + "{" * 5000, "50 deep"),
        ("ASK {}" + " " * 100_000, "100,000 characters"),
        ('ASK {\n?s ?p "open }', "Line 2"),
        (r'ASK { ?s ?p "\ud800" }', "not a character"),
        ("ASK { BIND(TRIPLE(?s, ?p, ?o) AS ?t) }", "not part of SPARQL 1.1"),
        ("ASK { FILTER(1" + "+1" * 20_000 + ") }", "500 operators"),
        ("# only a comment", "begins with SELECT"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_its_cause(query, reason):
    with pytest.raises(RefusedQueryError, match=reason):
        sanitise_query(query, datasets=True)
