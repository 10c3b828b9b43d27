import re
from collections import Counter

import pytest

from vocab import builtin
from vocab.categories import carrier_types, content_types, media_types
from vocab.namespaces import (
    BF,
    BIB,
    COUNTRIES,
    LANGUAGES,
    OA,
    RDAA,
    RDAE,
    RDAI,
    RDAM,
    RDAU,
    RDAW,
    RELATORS,
    split,
)
from vocab.terms import Kind


@pytest.fixture
def own_tables(tmp_path, monkeypatch):
    monkeypatch.setattr(builtin, "TABLES", tmp_path)
    return tmp_path


def references(vocabulary):
    """Each IRI that the tables name, with the kind of term it has to be."""
    for term in vocabulary:
        yield from ((iri, term.kind) for iri in term.parents)
        yield from ((iri, Kind.CLASS) for iri in term.types + term.domains + term.ranges)
        if term.inverse:
            yield term.inverse, Kind.PROPERTY
    for category in content_types() + carrier_types() + media_types():
        yield from ((iri, Kind.CLASS) for iri in category.work_classes + category.instance_classes)
        for trait in category.instance_statements:
            yield trait.predicate, Kind.PROPERTY
            yield trait.iri, Kind.CLASS if trait.is_class else Kind.INDIVIDUAL


def test_a_row_expands_names_and_reads_missing_columns_as_blank(own_tables):
    (own_tables / "small.tsv").write_text('term\tparents\tlabel\nbib:Disc\tbf:Instance urn:x:y\t12" disc\n')
    (row,) = builtin.read_rows("small")
    assert row.iri("term") == BIB.Disc
    assert row.iris("parents") == (BF.Instance, "urn:x:y")
    assert row.text("label") == '12" disc'
    assert (row.text("gloss"), row.iris("ranges"), row.flag("deprecated")) == ("", (), False)


def test_a_ragged_row_is_refused_with_its_line(own_tables):
    (own_tables / "small.tsv").write_text("term\tlabel\nbib:Disc\tDisc\nbib:Tape\n")
    with pytest.raises(ValueError, match=r"small\.tsv, line 3"):
        list(builtin.read_rows("small"))


def test_the_digest_changes_with_any_table(own_tables):
    digests = set()
    for label in ("Disc", "Disk"):
        (own_tables / "small.tsv").write_text(f"term\tlabel\nbib:Disc\t{label}\n")
        digests.add(builtin.digest.__wrapped__())
    assert len(digests) == 2


def test_every_table_is_listed():
    listed = {f"{table.prefix}.tsv" for table in builtin.tables()}
    assert {path.name for path in builtin.TABLES.iterdir()} == listed | {
        "vocabularies.tsv",
        "correspondences.tsv",
    }


def test_each_term_is_in_its_own_vocabularys_table_once():
    for table in builtin.tables():
        assert {split(term.iri)[0] for term in table.terms} == {table.prefix}
        assert len({term.iri for term in table.terms}) == len(table.terms)


def test_every_reference_into_a_built_in_namespace_finds_a_term_of_the_right_kind(vocabulary):
    covered = tuple(table.namespace for table in builtin.tables())
    known = {(term.iri, term.kind) for term in vocabulary}
    assert {(iri, kind) for iri, kind in references(vocabulary) if iri.startswith(covered)} - known == set()


def test_every_term_but_codes_and_rda_properties_has_a_gloss_of_one_line(vocabulary):
    rda = (RDAU, RDAW, RDAE, RDAM, RDAI, RDAA)
    self_explaining = tuple(map(str, (*rda, LANGUAGES, COUNTRIES, RELATORS)))
    glossed = [term for term in vocabulary if not term.iri.startswith(self_explaining)]
    assert [term.iri for term in glossed if not re.fullmatch(r"[A-Z].{8,110}\.", term.gloss)] == []


def test_labels_are_words_and_not_identifiers(vocabulary):
    assert [term.iri for term in vocabulary if not term.label] == []
    assert [
        term.label for term in vocabulary if re.search(r"[a-z]{3}[A-Z][a-z]|Deprecate.?\)", term.label)
    ] == []


def test_bibliotek_o_has_261_classes_of_which_140_are_kinds_of_activity(vocabulary):
    assert Counter(term.kind for term in vocabulary.in_namespace(BIB))[Kind.CLASS] == 261
    assert len(vocabulary.descendants(BIB.Activity)) == 140


def test_no_two_activities_share_a_relator_code(vocabulary):
    codes = Counter(term.code for term in vocabulary.descendants(BIB.Activity) if term.code)
    assert set(codes.values()) == {1}
    assert vocabulary.get(BIB.AuthorActivity).code == "aut"


def test_motivations_from_both_vocabularies_form_one_hierarchy(vocabulary):
    motivations = {term.iri for term in vocabulary.individuals(OA.Motivation)}
    assert {OA.tagging, BIB.listingCredits} <= motivations
    assert vocabulary.ancestors(BIB.listingCredits) == {BIB.listing, OA.describing}


def test_an_obsolete_code_is_known_but_deprecated(vocabulary):
    assert vocabulary.get(LANGUAGES["scc"]).deprecated
    assert not vocabulary.get(LANGUAGES["srp"]).deprecated
    assert vocabulary.get(COUNTRIES["cs"]).deprecated
    assert vocabulary.label(COUNTRIES["cs"]) == "Czechoslovakia"
