"""Files of records. The commands, the import page and copying from a library all read them this way."""

import gzip
import json
import random
import struct

import pytest

from catalog.exchange.files import SOME_REFUSED, open_bytes
from catalog.exchange.import_units import Refusal
from catalog.exchange.readers import read_units
from tests.catalog.exchange.readers.test_readers import turtle, xml, zipped
from tests.catalog.exchange.test_commands import run
from tests.catalog.marc_files import marc_book, marc_file, note
from tests.catalog.records import BOOK, EX, PROLOGUE
from vocab.builtin import builtin
from vocab.namespaces import BF

from .sandbox import MB, bomb, capped, spaces_gzipped

WORK = turtle("Walden")
LONG_IRI = EX + "a" * MB


def outcomes(make, **cap):
    """The label of each record and the cause of each refusal."""

    def read(vocabulary):
        data = made.encode() if isinstance(made := make(), str) else made
        units = read_units(open_bytes(data, "file"), vocabulary)
        return [each.cause if isinstance(each, Refusal) else each.label for each in units]

    return capped(read, builtin(), **cap)


def each_of(count, pattern, separator=""):
    return separator.join(pattern.format(n=n, next=n + 1) for n in range(count))


def with_context(context, **more):
    return json.dumps({"@context": context, "@id": EX, "@type": BF.Work, **more})


def terms(count, definition=EX):
    return {f"t{n}": definition.format(next=n + 1) for n in range(count)}


def archive_of_a_million():
    """Its directory and its end, which are all that is read to open it."""
    entry = struct.pack("<4s24xH16x", b"PK\x01\x02", 1) + b"a"
    size, count = len(entry) * 10**6, 10**6
    large_end = struct.pack("<4sQ12x4Q", b"PK\x06\x06", 44, count, count, size, 4)
    locator = struct.pack("<4sLQL", b"PK\x06\x07", 0, size + 4, 1)
    return b"PK\x03\x04" + entry * count + large_end + locator + b"PK\x05\x06" + bytes(18)


REFUSED = {
    "a gzip bomb": (bomb, "200 times its size"),
    "a bomb within the ratio": (lambda: spaces_gzipped(1200), "larger than 512 MB"),
    "three layers of gzip": (
        lambda: zipped({"a": gzip.compress(gzip.compress(gzip.compress(WORK.encode())))}),
        "more than twice",
    ),
    "attributes that a DTD supplies": (
        lambda: f'<!DOCTYPE a [<!ATTLIST bf:note bf:x CDATA "{"x" * MB}">]>' + xml("<bf:note/>" * 5000),
        "many times its size",
    ),
    "deep XML": (
        lambda: xml("<bf:note><bf:Note>" * 100_000 + "</bf:Note></bf:note>" * 100_000),
        "100 levels",
    ),
    "deep JSON": (lambda: '{"a":' * 100_000 + "1" + "}" * 100_000, "100 levels"),
    "a chain of blank nodes": (
        lambda: f"{WORK} :a :p _:0 ." + each_of(20_000, " _:{n} :p _:{next} ."),
        "100 levels",
    ),
    "triple terms within each other": (
        lambda: WORK + " :a :p " + '<<( :a :b # "\n' * 200_000 + "1" + " )>>" * 200_000 + " .",
        "triple terms",
    ),
    "terms defined by each other": (lambda: with_context(terms(20_000, "t{next}:x")), "over 20 deep"),
    "terms with a long prefix": (
        lambda: with_context(terms(5000, "p:x") | {"p": f"{LONG_IRI}/"}),
        "many times",
    ),
    "contexts within a large one": (
        lambda: with_context(terms(20_000), t0=[{"@context": {"a": EX}, "a": 1}] * 20_000),
        "many times its size",
    ),
    "a long prefix": (
        lambda: f"{WORK} @prefix x: <{LONG_IRI}> . :a :p {each_of(5000, 'x:{n}', ',')} .",
        "40 times",
    ),
    "a long base": (
        lambda: xml(
            f'<bf:note xml:base="{LONG_IRI}/"><bf:Note>'
            + '<bf:p rdf:resource="a"/>' * 5000
            + "</bf:Note></bf:note>"
        ),
        "40 times",
    ),
    "lists of nothing but lists": (lambda: WORK + f" :a :p {'(' * 999}{')' * 999} ." * 1500, "40 times"),
    "an element of attributes": (
        lambda: xml("<bf:note" + each_of(200_000, ' bf:a{n}=">"') + "/>"),
        "1,000 attributes",
    ),
    "a huge value": (lambda: turtle("a " * 10 * MB), "larger than 16 MB"),
    "a huge number": (lambda: '{"a": ' + "1" * 10_000 + "}", "4,300 digits"),
    "declarations that never end": (lambda: "<?xml " * 200_000, "not well-formed"),
    "an encoding that is none": (lambda: f'<?xml encoding="punycode"?>{"a" * MB}-{"b" * MB}', "unknown"),
    "faults under a large context": (
        lambda: json.dumps({"@context": terms(10_000), "@graph": [{"@type": 7}] * 10_000}),
        "not valid JSON-LD",
    ),
    "an envelope of open tags": (lambda: "<collection>" + "<error " * 200_000, "no MARC records"),
    "an envelope of open comments": (lambda: "<collection>" + "<!-- " * 200_000, "no MARC records"),
    "too many subfields": (
        lambda: marc_file("mrk", marc_book(1, "TITLE")).replace(b"TITLE", b"a$x" * 10**6),
        "50,000 subfields",
    ),
}


@pytest.mark.parametrize(("make", "limit"), REFUSED.values(), ids=REFUSED)
def test_a_file_over_a_limit_is_refused_in_words_that_name_it(make, limit):
    [cause] = outcomes(make)
    assert limit in cause


def test_an_archives_members_are_counted_before_they_are_listed():
    [cause] = outcomes(archive_of_a_million, memory=200 * MB)
    assert "more than 200,000 files" in cause


def test_a_file_that_memory_cannot_hold_costs_only_itself():
    noise = random.Random(0).randbytes(2 * MB)
    large, small, _ = outcomes(
        lambda: zipped({"a": spaces_gzipped(300), "b": WORK, "c": noise}), memory=200 * MB
    )
    assert ("not enough memory" in large, small) == (True, "Walden")


def among_books(suffix, text):
    return marc_file(suffix, *map(marc_book, (1, 2, 3), ("One", "TITLE", "Three"))).replace(b"TITLE", text)


@pytest.mark.parametrize("suffix", ["xml", "mrc", "mrk", "json"])
def test_a_huge_marc_record_is_refused_once_and_its_neighbours_are_read(suffix):
    assert outcomes(lambda: among_books(suffix, b"a" * 35 * MB)) == [
        "One",
        "it is larger than 16 MB",
        "Three",
    ]


def with_note(suffix, text):
    return marc_file(suffix, marc_book(1, "Walden", note("NOTE"))).replace(b"NOTE", text)


ACCEPTED = {
    "a long list": lambda: f"{WORK} :a :p ({'1 ' * 20_000}) .",
    "a long value": lambda: f'{WORK} :a rdfs:comment "{"a " * 7 * MB}" .',
    "a rule of equals signs": lambda: xml(f"<rdfs:label>Walden</rdfs:label><bf:p>{'=' * 5000}</bf:p>"),
    "a large context": lambda: with_context(
        terms(5000) | {"l": "http://www.w3.org/2000/01/rdf-schema#label"}, l="Walden"
    ),
    "parts that share parts": lambda: (
        f"{WORK} :a :p _:0 ." + each_of(90, " _:{n} :p _:{next} ; :q _:{next} .")
    ),
    "a word that ends records": lambda: with_note("xml", b"record " * 500_000),
    "deep markup in a subfield": lambda: with_note("xml", b"<a>" * 100_000 + b"x" + b"</a>" * 100_000),
    "a run of spaces": lambda: with_note("mrk", b"a\tb" + b" " * MB + b"c"),
    "lines with no tag": lambda: with_note("mrk", b"more of the same long note\n" * 150_000),
    "an encoding that is none": lambda: with_note("xml", b"a").replace(b"UTF-8", b"undefined"),
}


@pytest.mark.parametrize("make", ACCEPTED.values(), ids=ACCEPTED)
def test_a_file_that_is_only_large_or_odd_is_read(make):
    assert outcomes(make) == ["Walden"]


def test_a_large_file_is_salvaged_from_many_faults():
    good = WORK + each_of(30_000, "\n:a :p [ :q {n} ] .")
    *faults, saved = outcomes(
        lambda: good + each_of(900, "\n:b{n} :p oops .") + "\n " * 200_000 + '"x" oops .'
    )
    assert (len(faults), saved) == (901, "Walden")


def test_a_command_names_the_limit_and_converts_the_other_files(tmp_path):
    (tmp_path / "good.ttl").write_text(PROLOGUE + BOOK)
    (tmp_path / "bomb.gz").write_bytes(bomb())
    status, data, report = capped(run, "convert", tmp_path, "--to", "bibframe")
    assert (status, "Walden" in data) == (SOME_REFUSED, True)
    assert "bomb.gz: refused: it unpacks to more than 200 times" in report
