"""Planning and storing a batch. Which records match is tested with `catalog.matching`."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from catalog.description import Literal
from catalog.exchange.import_units import FilePosition, Refusal
from catalog.exchange.importer import ImportAction, ImportRun, plan_import, store_units
from catalog.models import Changeset, Record
from tests.catalog.forms import Form
from tests.catalog.matching.test_imports import RWO, by, imported, record, work
from tests.catalog.records import BOOK, units_in
from vocab.namespaces import BF, BFLC, RDFS


def test_blank_text_is_imported_and_saving_its_form_is_no_edit(team, signed_in):
    imported(team, work("a", more='bflc:governmentPubType [ a bflc:GovernmentPubType ; rdfs:label ""@en ]'))
    Form.editing(signed_in, record("a")).save()
    [part] = record("a").description.root.nodes(BFLC.governmentPubType)
    assert (part.literals(RDFS.label), record("a").edited) == ([Literal("", "en")], False)


def test_a_plan_says_what_storing_does_and_writes_nothing(team, book):
    units = units_in(
        BOOK.replace("pond", "lake"), "nonsense", work("a", more=by(RWO)), work("b", more=by(RWO))
    )
    units.append(Refusal(FilePosition("holdings.mrc"), "it is a holdings record", skipped=True))
    planned = [each.action for each in plan_import(units, ImportRun(team, "A test"))]
    assert Changeset.objects.count() == 1
    assert planned == [each.action for each in store_units(units, ImportRun(team, "A test")).outcomes]
    assert set(planned) == set(ImportAction) - {ImportAction.HELD}


def test_a_record_that_the_store_refuses_costs_only_itself(team):
    units = units_in(work("a"), work("b", "Bad"), work("c"))
    units[1].records[0].thing.add(BF.note, Literal("A note", datatype="not an IRI"))
    stored = store_units(units, ImportRun(team, "A test"))
    assert [each.action for each in stored.outcomes] == [
        ImportAction.CREATED,
        ImportAction.REFUSED,
        ImportAction.CREATED,
    ]
    assert (stored.outcomes[1].label, stored.outcomes[1].notes) == ("Bad", ("“not an IRI” is not an IRI.",))
    assert set(stored.changesets) == set(Changeset.objects.all())


@pytest.mark.django_db(transaction=True)
def test_imports_at_the_same_time_make_no_duplicate(team):
    def one_import(_):
        try:
            return imported(team, BOOK)
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        assert sum(pool.map(one_import, range(3)), []).count(ImportAction.CREATED) == 4  # noqa: RUF017
    assert Record.objects.count() == 4
