import re
from os.path import getsize

import pyoxigraph as ox
import pytest

from catalog.description import dates, describe, identifiers
from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import InputFile, read_units
from catalog.models import Record
from catalog.profiles.dctap import standard_profile
from catalog.profiles.shacl import check_digits, edtf
from tests.catalog.records import load, title
from vocab.builtin import builtin
from vocab.namespaces import BF, EDTF, RDF

from .tables import PLAIN, profile_from
from .validators import Validators

pytestmark = pytest.mark.slow
WORK = f"a bf:Work ; {title('Walden')}"
SOUND = f"{WORK} ; dcterms:language languages:eng ; dcterms:subject :ponds"


def verdicts(profile, cases, team):
    records = load("".join(f":{name} {said} .\n" for name, (said, _) in cases.items()), team)
    judges = Validators(profile)
    return [{name: judge(records[name]) for name in cases} for judge in (judges.built_in, judges.pyshacl)]


def test_broken_records_get_the_same_verdicts_under_the_built_in_profile(team):
    instance = f"a bf:Instance ; bf:instanceOf :sound ; {title('Walden')}"
    cases = {
        "sound": (f"{WORK} ; bf:relatedTo [ a bf:Work ; rdfs:label 'Only mentioned' ]", (0, 0)),
        "untitled": ("a bf:Work ; dcterms:language languages:eng", (1, 0)),
        "concept": (f"{WORK} ; a rdaco:1020", (1, 0)),
        "date": (f"{WORK} ; bib:hasActivity [ dcterms:date '1887-13'^^<{EDTF}>, '188X'^^<{EDTF}> ]", (1, 0)),
        "isbn": (f"{instance} ; bf:identifiedBy [ a bf:Isbn ; rdf:value '0-306-40615-3' ]", (1, 0)),
        "marked": (
            f"{instance} ; bf:identifiedBy [ a bf:Issn ; rdf:value '1' ; bf:status bib:invalid ]",
            (0, 0),
        ),
        "parts": (
            f"{instance} ; bf:identifiedBy [ a bf:Local ], [ a bf:Local ; rdf:value '1', '2' ]",
            (2, 0),
        ),
        "marc": (f"{instance} ; marc:unmappedField 'Signed', '590 ## $a Signed'", (1, 0)),
        "quoted": (
            f"{WORK} ; bib:isTargetOf [ oa:hasBody [ a oa:SpecificResource ; rdfs:label 'x' ] ]",
            (1, 0),
        ),
    }
    expected = {name: verdict for name, (_, verdict) in cases.items()}
    assert verdicts(standard_profile(), cases, team) == [expected, expected]


def test_broken_records_get_the_same_verdicts_under_a_plain_table(team):
    fitting = "bf:musicKey 'C minor'@en ; bf:awards 'x'@fr-CA ; bf:version 'abc' ; bf:partName 'abcde'"
    unfitting = "bf:musicKey 'C' ; bf:awards 'x'@de ; bf:version 'ab' ; bf:partName 'abcdef'"
    barcodes = "[ a bf:Barcode ; rdf:value '1' ], [ a bf:Barcode ; rdf:value '2' ]"
    cases = {
        "sound": (f"{SOUND} ; {fitting} ; :pages 1 ; :price '9.50' ; :shelf :a", (0, 0)),
        "bare": (WORK, (1, 1)),
        "texts": (f"{SOUND} ; {unfitting}", (4, 0)),
        "numbers": (f"{SOUND} ; :pages '0.5' ; :price '10'", (3, 0)),
        "links": (f"{SOUND} ; dcterms:language :elvish ; :shelf :c ; bf:version :link", (3, 0)),
        "parts": (f"{SOUND} ; bf:identifiedBy [ a bf:Local ; rdf:value '19-1' ], {barcodes}", (2, 1)),
    }
    expected = {name: verdict for name, (_, verdict) in cases.items()}
    assert verdicts(profile_from(PLAIN), cases, team) == [expected, expected]


def test_real_records_get_the_same_verdicts(reference_data, team):
    paths = [min((reference_data / "bibframe" / each).rglob("*.*"), key=getsize) for each in ("lc", "oclc")]
    store_units(
        list(read_units([InputFile(each.name, each.read_bytes()) for each in paths], builtin())),
        ImportRun(team, ""),
    )
    judges, records = Validators(standard_profile()), Record.objects.exclude(kind="agent")[:4]
    assert len(records) > 1
    assert [judges.pyshacl(each) for each in records] == [judges.built_in(each) for each in records]


@pytest.mark.parametrize(
    ("class_iri", "number"),
    [
        (BF.Isbn, "0-8044-2957-x"),
        (BF.Isbn, "978 0 306 40615 7"),
        (BF.Issn, "0028-0836"),
        (BF.Ismn, "M-2306-7118-7"),
        (BF.Isni, "0000 0001 2281 955X"),
        (BF.Upc, "036000291452"),
        (BF.Isrc, "US-SKG-19-12345"),
    ],
)
def test_sparql_checks_digits_as_the_form_does(class_iri, number):
    def is_refused(text):
        store = ox.Store()
        store.add(ox.Quad(ox.BlankNode(), ox.NamedNode(RDF.value), ox.Literal(text)))
        return bool(list(store.query(check_digits.build_query(class_iri))))

    texts = [number, number[:-2], f"{number} (pbk.)", *(number[:-1] + digit for digit in "0123456789X")]
    assert not is_refused(number)
    assert list(map(is_refused, texts)) == [
        bool(identifiers.find_number_error(describe(class_iri), each)) for each in texts
    ]


def test_the_date_expression_agrees_with_the_form():
    good = "1887 -0044 1887-05-21 1887~ 188X 18XX? 1887/1890 1887/.. /1890"
    good += " 2001-21 [1667,1670..1672] 2004-?06-11 Y170000002"
    bad = "87 1887-13 1887-04-31 c1887 1887-1890 [1887] 1887// 188u ../ /.. ../188X"
    texts = [*good.split(), *bad.split()]
    assert [each for each in texts if re.search(edtf.EXPRESSION, each)] == good.split()
    assert [each for each in texts if dates.is_edtf(each)] == good.split()
