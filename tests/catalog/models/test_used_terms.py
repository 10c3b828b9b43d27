import pytest

from catalog import store
from catalog.models import Record, terms_in_use
from tests.catalog.records import EX, load
from vocab.namespaces import BF, BIB, LANGUAGES, RDF, XSD


@pytest.mark.parametrize(
    ("term", "users"),
    [
        (BF.Text, {"work"}),
        (BIB.AuthorActivity, {"work"}),
        (LANGUAGES.eng, {"work"}),
        (BF.identifiedBy, {"instance", "item"}),
        (XSD.int, {"work", "instance"}),
        (BF.Audio, set()),
    ],
)
def test_a_record_is_found_by_a_term_in_any_of_its_parts(book, term, users):
    assert set(Record.objects.using_terms([term])) == {book[name] for name in users}


def test_a_term_is_in_use_until_its_last_record_drops_it(book, cataloguer):
    assert terms_in_use([BF.Text, BF.Audio]) == {BF.Text}
    work = book["work"]
    description = work.fresh_description()
    [text] = [each for each in description.root.nodes(RDF.type) if each.id == BF.Text]
    text.id = BF.Audio
    store.save([store.Change(work.id, work.type, description, work.revision)], by=cataloguer)
    assert terms_in_use([BF.Text, BF.Audio]) == {BF.Audio}


def test_a_term_of_any_length_is_indexed_before_its_vocabulary_is_loaded(team):
    iri = EX + "".join(map(str, range(3000)))
    load(f":work a bf:Work, <{iri}> .", team)
    assert terms_in_use([iri]) == {iri}
