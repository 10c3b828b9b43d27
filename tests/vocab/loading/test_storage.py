from dataclasses import replace

import pytest

from catalog.vocabularies.loading.loader import load_document
from vocab import builtin, cache
from vocab.models import CachedVocabulary, CacheState, LoadedFile
from vocab.namespaces import BF

from .files import BINDING_LIST, BINDINGS, CD, MEDIUM, SOUND, WIRE, document, load, sound

pytestmark = pytest.mark.usefixtures("term_cache")

BIBFRAME = """bf: a owl:Ontology ; owl:versionInfo "9.0.0" .
bf:Print a owl:Class ; rdfs:label "Imprimé"@fr, "Printed"@en ; rdfs:subClassOf bf:Item ;
    skos:definition "Inked." .
"""


def changes(report):
    lists = {"added": report.added, "changed": report.changed, "removed": report.removed, "kept": report.kept}
    return {name: [term.iri for term in terms] for name, terms in lists.items() if terms}


def generation():
    return CacheState.objects.get().generation


def test_loaded_terms_are_found_under_the_files_prefix():
    assert changes(load(sound(CD, MEDIUM))) == {"added": [SOUND.CD, SOUND.Medium]}
    assert cache.current().locate(SOUND.CD) == ("snd", "CD")
    assert cache.current().find("snd", "CD").parents == (SOUND.Medium,)
    assert CachedVocabulary.objects.values_list("title", "version").get(prefix="snd") == ("Sound", "1.0")


@pytest.mark.parametrize(("wish", "prefix"), [("bf", "bf2"), ("local", "local2"), ("A/b c", "ab-c")])
def test_a_prefix_is_unique_and_fit_for_an_address(wish, prefix):
    load(sound(CD, f'snd: <http://purl.org/vocab/vann/preferredNamespacePrefix> "{wish}" .'))
    assert cache.current().locate(SOUND.CD) == (prefix, "CD")


def test_a_scheme_lists_its_concepts_under_its_title():
    load(BINDING_LIST)
    coptic, sewn = cache.current().in_scheme("http://example.org/bindings")
    assert (coptic.iri, cache.current().list_of(sewn)) == (BINDINGS.coptic, "Binding styles")


def test_loading_again_changes_nothing_and_disturbs_no_worker():
    load(sound(CD, MEDIUM))
    before = generation()
    assert changes(load(sound(MEDIUM, CD))) == {}
    assert generation() == before


def test_a_revised_file_reports_what_was_added_changed_and_withdrawn():
    load(sound(CD, MEDIUM))
    report = load(sound(MEDIUM.replace("Sound medium", "Medium"), WIRE))
    assert changes(report) == {"added": [SOUND.Wire], "changed": [SOUND.Medium], "removed": [SOUND.CD]}
    assert SOUND.CD not in cache.current()


def test_a_term_in_use_stays_deprecated_with_its_ancestors_until_it_returns():
    load(sound(CD, MEDIUM, WIRE))
    assert changes(load(sound(WIRE), used=[SOUND.CD])) == {"kept": [SOUND.CD, SOUND.Medium]}
    assert cache.current().get(SOUND.CD).deprecated
    assert changes(load(sound(WIRE), used=[SOUND.CD])) == {}
    load(sound(CD, MEDIUM, WIRE))
    assert not cache.current().get(SOUND.CD).deprecated


def test_files_in_one_namespace_withdraw_each_others_terms_only_when_told_to():
    load(sound(CD), "discs.ttl")
    assert changes(load(sound(WIRE), "wires.ttl")) == {"added": [SOUND.Wire]}
    assert changes(load(sound(WIRE), "wires.ttl", alone=True)) == {"removed": [SOUND.CD]}


@pytest.mark.parametrize("order", [("1.9", "1.10"), ("1.10", "1.9")])
def test_the_higher_version_wins_in_either_order_and_removes_nothing(order):
    versions = {"1.9": (CD, WIRE), "1.10": (WIRE.replace("Steel", "Thin"),)}
    reports = [load(sound(*versions[each], version=each), each) for each in order * 2]
    assert [changes(report) for report in reports[2:]] == [{}, {}]
    assert cache.current().get(SOUND.Wire).definition == "Thin wire on a spool."
    assert cache.current().get(SOUND.CD).deprecated


def test_an_excerpt_does_not_overrule_the_whole_vocabulary():
    load(sound(WIRE))
    assert changes(load(WIRE.replace("Steel", "Thin"), "excerpt.ttl")) == {}


def test_a_built_in_term_gains_details_and_keeps_them_through_an_upgrade(vocabulary):
    expected = replace(
        vocabulary.get(BF.Print), definition="Inked.", labels=(("en", "Printed"), ("fr", "Imprimé"))
    )
    load(BIBFRAME)
    assert cache.current().get(BF.Print) == expected
    CacheState.objects.update(builtin_digest="another release")
    assert cache.install_builtin()
    assert cache.current().get(BF.Print) == expected
    assert CachedVocabulary.objects.values_list("title", "version").get(prefix="bf") == ("BIBFRAME", "9.0.0")


def test_a_built_in_term_is_never_withdrawn(vocabulary):
    load(BIBFRAME)
    load(BIBFRAME.replace("bf:Print", "bf:Tactile"))
    assert cache.current().get(BF.Print) == vocabulary.get(BF.Print)


def test_an_upgrade_can_build_in_a_prefix_that_a_loaded_file_took(monkeypatch):
    load(sound(CD))
    monkeypatch.setattr(
        builtin, "tables", lambda: (builtin.BuiltinTable("snd", "http://example.net/", "", "", ()),)
    )
    monkeypatch.setattr(builtin, "digest", lambda: "another release")
    cache.install_builtin()
    assert cache.current().locate(SOUND.CD) == ("snd2", "CD")


def test_a_load_that_fails_midway_changes_nothing():
    def fail(iris):
        raise ConnectionError

    load(sound(CD))
    before = generation(), LoadedFile.objects.get().digest
    with pytest.raises(ConnectionError):
        load_document(document(sound(WIRE)), fail)
    assert (generation(), LoadedFile.objects.get().digest) == before
    assert SOUND.Wire not in cache.current()
