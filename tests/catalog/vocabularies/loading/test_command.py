import gzip
import io

import pytest
from django.core.management import CommandError, call_command

from catalog.vocabularies.loading import sources
from tests.catalog import records
from tests.vocab.loading.files import CD, MEDIUM, SOUND, WIRE, document, sound
from vocab import cache
from vocab.namespaces import BF

pytestmark = pytest.mark.usefixtures("term_cache")


def vocab(*arguments):
    report = io.StringIO()
    try:
        call_command("vocab", *map(str, arguments), stderr=report)
    except CommandError as error:
        return error.returncode, report.getvalue() + str(error)
    return 0, report.getvalue()


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    (tmp_path / "bad.ttl").write_bytes(document(f"{WIRE}oops").data)
    (tmp_path / "good.ttl").write_bytes(document(sound(CD)).data)
    status, report = vocab("load", tmp_path)
    assert status == 1
    assert "bad.ttl: refused: it is not valid Turtle: line 2" in report
    assert f"good.ttl: Sound, 1 term: 1 added, 0 changed, 0 withdrawn\n  added: {SOUND.CD}" in report
    assert SOUND.Wire not in cache.current()
    assert vocab("load", tmp_path / "absent.ttl")[0] == 2


def test_a_term_that_a_record_uses_is_not_removed(tmp_path, team):
    path = tmp_path / "sound.ttl"
    path.write_bytes(document(sound(CD, MEDIUM, WIRE)).data)
    vocab("load", path)
    records.load(f"{records.BOOK} :instance a <{SOUND.CD}> .", team)
    path.write_bytes(document(sound(MEDIUM)).data)
    assert "2 withdrawn (1 kept as deprecated)" in vocab("load", path)[1]
    assert (SOUND.CD in cache.current(), SOUND.Wire in cache.current()) == (True, False)


def test_an_address_is_followed_through_redirects_but_not_to_its_imports(publisher):
    turtle = sound(CD, f"snd: owl:imports <{publisher.url}/more> .")
    publisher.files.update({"/sound": "/sound.ttl", "/sound.ttl": document(turtle).data})
    assert vocab("load", f"{publisher.url}/sound")[0] == 0
    assert SOUND.CD in cache.current()
    assert publisher.asked == ["/sound", "/sound.ttl"]


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [("MAX_BYTES", 10, "larger than"), ("DEADLINE_SECONDS", -1, "did not arrive")],
)
def test_a_download_has_limits(publisher, monkeypatch, limit, value, cause):
    monkeypatch.setattr(sources, limit, value)
    publisher.files["/sound"] = document(CD).data
    status, report = vocab("load", f"{publisher.url}/sound")
    assert (status, cause in report) == (2, True)


def test_a_download_may_not_be_compressed_twice_on_its_way(publisher):
    publisher.files["/sound.gz.gz"] = gzip.compress(gzip.compress(document(CD).data))
    status, report = vocab("load", f"{publisher.url}/sound.gz.gz")
    assert (status, "compressed it more than once" in report) == (2, True)


def test_update_brings_definitions_though_some_publishers_fail(publisher):
    publisher.files["/id.loc.gov/ontologies/bflc.rdf"] = "/id.loc.gov/ontologies/bflc.rdf"
    publisher.files["/id.loc.gov/ontologies/bibframe.rdf"] = document(
        'bf:Print a owl:Class ; skos:definition "Inked." ; rdfs:label "Imprimé"@fr .'
    ).data
    status, report = vocab("update")
    assert status == 1
    assert "oa.ttl: refused: the server answered 404 Not Found" in report
    assert "bflc.rdf: refused: it could not be fetched" in report
    assert len(set(publisher.asked)) == len(sources.OFFICIAL_URLS)
    term = cache.current().get(BF.Print)
    assert (term.definition, term.labels) == ("Inked.", (("fr", "Imprimé"),))


def test_nothing_is_fetched_offline(publisher, settings):
    settings.OFFLINE = True
    for status, report in (vocab("update"), vocab("load", f"{publisher.url}/sound")):
        assert (status, "PRESSMARK_OFFLINE" in report) == (2, True)
    assert publisher.asked == []
