import re
from collections import Counter

from tests.vocab.official_files import table
from vocab.correspondences import MatchType, correspondences
from vocab.namespaces import BF, BIB, RDAU, SCHEMA, expand

SAME = {each.bibframe: each.bibliotek_o for each in correspondences() if each.match is MatchType.SAME}
# Where the published departures name a property that means something else.
CORRECTED = {
    BF.continues: (RDAU.P60576, "is continuation of"),
    BF.continuesInPart: (RDAU.P60276, "is split from"),
    BF.replacementOf: (RDAU.P60480, "is replacement of"),
    BF.originalVersion: (RDAU.P60305, "has source"),
    BF.originalVersionOf: (RDAU.P60250, "has derivative"),
    BF.eventContent: (SCHEMA.recordedIn, None),
    BF.eventContentOf: (SCHEMA.recordedAt, None),
}


def counterparts(iri):
    return {each.bibliotek_o for each in correspondences() if each.bibframe == iri}


def test_terms_that_stand_for_each_other_are_known_and_of_one_kind(vocabulary):
    for each in correspondences():
        kinds = {vocabulary.get(each.bibframe).kind, vocabulary.get(each.bibliotek_o).kind}
        assert each.match is MatchType.PATTERN or len(kinds) == 1, each


def test_the_same_pairs_can_be_read_both_ways():
    uses = Counter(
        iri
        for each in correspondences()
        if each.match is MatchType.SAME
        for iri in (each.bibframe, each.bibliotek_o)
    )
    assert set(uses.values()) == {1}


def test_inverses_correspond_to_inverses(vocabulary):
    pairs = [(ours, vocabulary.inverse(theirs)) for theirs, ours in SAME.items()]
    inverses = {vocabulary.inverse(ours): SAME[inverse] for ours, inverse in pairs if inverse in SAME}
    assert inverses[RDAU.P60576] == RDAU.P60576
    assert list(inverses) == list(inverses.values())


def test_the_table_follows_the_published_departures_but_for_their_slips(reference_data):
    rows = table(reference_data / "vocabularies/bibliotek-o/bib-to-bf_deviation.csv")
    published = {expand(row["BIBFRAME Term"]): row for row in rows}
    # The first was never minted, and the rest have no term in their place.
    assert published.keys() - {each.bibframe for each in correspondences()} == {
        BF.CollectiveTitle,
        BF.Carrier,
        BF.Content,
        BF.Media,
        BF.Source,
        BF.qualifier,
    }
    exceptions = {iri: counterpart for iri, (counterpart, _) in CORRECTED.items()}
    exceptions |= {
        BF.note: BIB.isTargetOf,
        BF.Role: BIB.Activity,
        BF.role: BIB.Activity,
        BF.ProvisionActivity: BIB.Activity,
    }
    for each in correspondences():
        text = " ".join(published[each.bibframe].values()).replace("rdau:6", "rdau:P6")
        text = text.replace("lingvoj:", "lingvo:").replace("Activitiy", "Activity")
        named = set(map(expand, re.findall(r"\w+:\w+", text)))
        assert each.bibliotek_o in ({exceptions[each.bibframe]} if each.bibframe in exceptions else named), (
            each
        )


def test_the_corrections_have_the_registrys_labels(reference_data):
    rows = table(reference_data / "vocabularies/rda/elements/rdau.csv")
    labels = {expand(row["*uri"]): row["*label_en"] for row in rows}
    for iri, (counterpart, label) in CORRECTED.items():
        assert (counterparts(iri), labels.get(counterpart)) == ({counterpart}, label)
