import pytest
from django.urls import reverse

from catalog.publish.output_models import MODELS
from tests.catalog.exchange.jobs.conftest import press, upload, work, works
from tests.catalog.records import graph, load, title
from vocab.namespaces import BF

WHOLE_BOOK = {"work": 1, "instance": 1, "item": 1, "agent": 1}


def counted(client, **selection):
    return dict(client.get(reverse("exchange:export"), selection).context["counts"])


@pytest.fixture
def catalog(book):
    return load(f":cod a bf:Work ; {title('Cape Cod')} .")


@pytest.mark.parametrize("name", ["work", "instance", "item"])
def test_a_ticked_record_brings_its_family_and_their_agents(signed_in, catalog, name):
    assert counted(signed_in, scope="ticked", record=catalog[name].id) == WHOLE_BOOK


def test_a_search_an_import_or_everything_can_be_exported(signed_in, team, catalog):
    job = upload(signed_in, team, works(3))
    press(signed_in, job, "start")
    work(job)
    assert counted(signed_in, scope="search", q="walden") == WHOLE_BOOK
    assert counted(signed_in, scope="search", kind="agent") == {"agent": 1}
    assert counted(signed_in, scope="search", q="?") == {}
    assert counted(signed_in, scope="import", **{"import": job.pk}) == {"work": 3}
    assert counted(signed_in) == {**WHOLE_BOOK, "work": 5}


def test_ticking_nothing_does_not_export_everything(signed_in, catalog):
    assert "Nothing is ticked" in signed_in.get(reverse("exchange:export"), {"scope": "ticked"}).text


def test_a_selection_streams_in_the_chosen_model_and_format(signed_in, catalog):
    form = signed_in.get(reverse("exchange:export")).context["form"]
    assert len(list(form.fields["output"].choices)) == sum(len(model.formats) for model in MODELS.values())
    choices = {"scope": "ticked", "record": catalog["cod"].id, "output": "bibframe.rdf"}
    response = signed_in.get(reverse("exchange:export"), choices)
    assert response.streaming
    assert response["Content-Disposition"].endswith('-bibframe.rdf"')
    exported = graph(response.getvalue(), "rdf")
    assert [str(text) for _, predicate, text in exported if str(predicate) == BF.mainTitle] == ["Cape Cod"]


def test_ticks_are_carried_from_page_to_page(signed_in, catalog):
    ticks = [catalog["cod"].id, catalog["work"].id]
    page = signed_in.get(reverse("search"), {"q": "walden", "record": ticks}).text
    assert f'<input type="hidden" name="record" value="{ticks[0]}">' in page
    assert f'value="{ticks[1]}" aria-label="Walden" checked>' in page
