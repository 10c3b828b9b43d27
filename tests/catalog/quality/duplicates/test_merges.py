import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog import store
from catalog.description import Literal, Node, describe
from catalog.description.kinds import team_iri
from catalog.exchange.importer import ImportAction, ImportRun, store_units
from catalog.models import Changeset, Link, Record, SearchEntry
from catalog.store import merges
from catalog.store.writer import commit, reset_to_revision
from tests.catalog.forms import Form, dom
from tests.catalog.records import BOOK, EX, load, reloaded, title, units_in
from vocab.namespaces import BF, BIB, DCTERMS, OA, RDF, SKOS

from .conftest import TWIN


@pytest.fixture
def merge(cataloguer):
    def merge(loser, survivor, by=cataloguer):
        return merges.merge(loser, survivor, (reloaded(loser).revision, reloaded(survivor).revision), by=by)

    return merge


@pytest.fixture
def edit(cataloguer):
    def edit(record, change):
        record = reloaded(record)
        description = record.fresh_description()
        change(description.root)
        store.save([store.Change(record.id, record.type, description, record.revision)], by=cataloguer)

    return edit


def thing(record):
    return reloaded(record).description.root


def authors(work):
    return [iri for each in thing(work).nodes(BIB.hasActivity) for iri in each.iris(BIB.hasAgent)]


def catalog():
    records = Record.objects.values_list("pk", "document", "deleted", "edited", "source_digest")
    links = Link.objects.values_list("source", "predicate", "target")
    return list(records), sorted(links), dict(SearchEntry.objects.values_list("record", "top"))


def work_by(*agents, name="other"):
    activities = ", ".join(f"[ a bib:AuthorActivity ; bib:hasAgent :{each} ]" for each in agents)
    return f":{name} a bf:Work ; {title(name)} ; bib:hasActivity {activities} ."


def test_merging_works_moves_the_instances_in_one_changeset(twins, merge):
    changesets = Changeset.objects.count()
    merge(twins["work2"], twins["work"])
    assert Changeset.objects.count() == changesets + 1
    assert set(Record.objects.below([twins["work"].id])) == {twins["instance"], twins["instance2"]}
    assert SearchEntry.objects.get(record=twins["item2"]).top == twins["work"]
    assert not Link.objects.filter(target=twins["work2"]).exists()
    assert not Link.objects.filter(source=twins["work"], target=twins["work"]).exists()
    assert thing(twins["work"]).iris(DCTERMS.subject) == [f"{EX}nature"]


def test_links_move_in_another_teams_record_without_counting_as_an_edit(twins, merge, other_team):
    other = load(work_by("thoreau2"), other_team)["other"]
    merge(twins["thoreau2"], twins["thoreau"])
    assert authors(other) == [twins["thoreau"].iri]
    assert not reloaded(other).edited
    assert thing(twins["thoreau"]).literals(SKOS.altLabel) == [Literal("Thoreau, H. D.")]


def test_a_work_that_named_both_agents_names_the_survivor_once(twins, merge):
    other = load(work_by("thoreau", "thoreau2"))["other"]
    merge(twins["thoreau2"], twins["thoreau"])
    assert authors(other) == [twins["thoreau"].iri]


def test_links_move_and_move_back_in_more_records_than_one_batch(twins, merge, cataloguer, monkeypatch):
    monkeypatch.setattr("catalog.store.derived_tables._BATCH", 2)
    load("".join(work_by("thoreau2", name=f"w{number}") for number in range(4)))
    before = catalog()
    made = merge(twins["thoreau2"], twins["thoreau"])
    assert Record.objects.linking_to([twins["thoreau"].id]).count() == 6
    merges.unmerge(made, by=cataloguer)
    assert catalog() == before


def test_annotations_keep_their_creators(twins, merge, outsider, other_team):
    note = describe(OA.Annotation).add(OA.hasBody, Node().add(RDF.value, Literal("Foxed.")))
    [written] = store.annotate(twins["work2"], [note], by=outsider).description.root.nodes(BIB.isTargetOf)
    merge(twins["work2"], twins["work"])
    kept = thing(twins["work"]).nodes(BIB.isTargetOf)[-1]
    assert (kept.id, kept.iris(DCTERMS.creator)) == (written.id, [team_iri(other_team.pk)])
    assert kept.values(DCTERMS.created) == written.values(DCTERMS.created)


@pytest.mark.parametrize(
    ("loser", "survivor", "cause"),
    [("work", "work", "itself"), ("instance", "work", "Only two Works"), ("item2", "item", "Only two Works")],
)
def test_only_two_different_records_of_one_kind_merge(twins, merge, loser, survivor, cause):
    with pytest.raises(store.MalformedError, match=cause):
        merge(twins[loser], twins[survivor])


def test_merging_and_undoing_take_somebody_who_can_edit_both(
    twins, merge, other_team, administrator, outsider
):
    theirs = load(work_by("thoreau"), other_team)["other"]
    for pair in [(theirs, twins["work"]), (twins["work"], theirs)]:
        with pytest.raises(store.NotAllowedError, match="belongs to Special collections"):
            merge(*pair)
    made = merge(theirs, twins["work"], by=administrator)
    with pytest.raises(store.NotAllowedError):
        merges.unmerge(made, by=outsider)


def test_a_record_saved_after_the_preview_is_shown_again(signed_in, twins, edit):
    url = f"{twins['work2'].get_absolute_url()}/merge/{twins['work'].id}"
    page = dom(signed_in.get(url))
    assert "1 Instance will move" in page.text_content()
    assert "Life in the woods" in "".join(page.xpath("//dd/*[contains(@class, 'gained')]//text()"))
    edit(twins["work2"], lambda root: root.add(DCTERMS.subject, Node(f"{EX}ponds")))
    response = signed_in.post(url, dict(page.xpath("//main//form")[0].fields))
    assert (response.status_code, "saved after you opened it" in response.text) == (409, True)
    assert not reloaded(twins["work2"]).deleted


def test_the_old_address_redirects_in_every_form_through_a_chain(client, twins, merge, cataloguer):
    third = load(f":third a bf:Instance ; bf:instanceOf :work ; {title('Walden')} .")["third"]
    merge(third, twins["instance2"])
    last = merge(twins["instance2"], twins["instance"])
    for rest in ["", ".ttl", ".jsonld?model=bibframe", ".mrc", ".xml", "/marc", "/annotations", "/compare"]:
        response = client.get(third.get_absolute_url() + rest)
        assert (response.status_code, response["Location"]) == (
            301,
            twins["instance"].get_absolute_url() + rest,
        )
        assert (response["Access-Control-Allow-Origin"], response["Cache-Control"]) == ("*", "no-cache")
    merges.unmerge(last, by=cataloguer)
    assert client.get(third.get_absolute_url())["Location"] == twins["instance2"].get_absolute_url()
    assert client.get(twins["instance2"].get_absolute_url()).status_code == 200


def test_forms_opened_before_the_merge_save_with_their_links_following_it(signed_in, twins, merge):
    editing = Form.editing(signed_in, twins["work2"])
    adding = Form(signed_in, f"{twins['instance2'].get_absolute_url()}/add")
    editing.type("Title", "In the woods", "Work")
    merge(twins["thoreau2"], twins["thoreau"])
    merge(twins["instance2"], twins["instance"])
    editing.save()
    item = Record.objects.get(pk=adding.save().rpartition("/")[2])
    assert (reloaded(twins["work2"]).label, authors(twins["work2"])) == (
        "In the woods",
        [twins["thoreau"].iri],
    )
    assert item.parent_ids == [twins["instance"].id]


def test_the_loser_can_be_neither_saved_nor_brought_back_behind_the_merge(twins, merge, cataloguer):
    loser = twins["work2"]
    merge(loser, twins["work"])
    with pytest.raises(store.StaleError, match="merged into “Walden”"):
        store.save([store.Change(loser.id, loser.type, loser.description, loser.revision)], by=cataloguer)
    with pytest.raises(store.StaleError, match="merged into “Walden”"):
        commit([reset_to_revision(reloaded(loser), loser.revisions.get(number=1))], cataloguer, "Restored")


@pytest.fixture
def all_merged(twins, merge):
    return [merge(twins[f"{name}2"], twins[name]) for name in ("thoreau", "work", "instance")]


@pytest.mark.usefixtures("all_merged")
def test_importing_both_sources_again_finds_the_survivors(twins, team):
    before, run = catalog(), ImportRun(team, "Again")
    outcomes = [each for source in (TWIN, BOOK) for each in store_units(units_in(source), run).outcomes]
    assert {each.action for each in outcomes} == {ImportAction.MATCHED}
    assert {each.source_iri: each.record_id for each in outcomes}[f"{EX}work2"] == twins["work"].id
    assert catalog() == before


@pytest.mark.usefixtures("all_merged")
@pytest.mark.parametrize("overwrite", [False, True])
def test_the_losers_changed_source_is_held_back(team, overwrite):
    before, changed = catalog(), TWIN.replace(":nature", ":ponds").replace("H. D.", "H.")
    outcomes = store_units(units_in(changed), ImportRun(team, "Again", overwrite=overwrite)).outcomes
    held = {each.source_iri: each.notes[0] for each in outcomes if each.action is ImportAction.HELD}
    assert held.keys() == {f"{EX}work2", f"{EX}thoreau2"}
    assert "merged into “Walden”" in held[f"{EX}work2"]
    assert catalog() == before


@pytest.mark.usefixtures("all_merged")
@pytest.mark.parametrize("iri", [f"{EX}thoreau2", "http://id.loc.gov/authorities/names/n80002587"])
def test_an_import_that_mentions_the_loser_links_to_the_survivor(twins, iri):
    other = load(work_by("someone").replace(":someone", f"<{iri}>"))["other"]
    assert authors(other) == [twins["thoreau"].iri]
    assert Record.objects.live().filter(kind="agent").count() == 1


def test_undoing_puts_everything_back(twins, merge, cataloguer):
    before = catalog()
    made = [merge(twins[f"{name}2"], twins[name]) for name in ("instance", "work", "thoreau")]
    assert [merges.unmerge(each, by=cataloguer).kept for each in reversed(made)] == [{}, {}, {}]
    assert catalog() == before
    with pytest.raises(store.RefusedError, match="already been undone"):
        merges.unmerge(made[0], by=cataloguer)


def test_undoing_keeps_later_edits_and_says_so(signed_in, twins, merge, edit):
    made = merge(twins["work2"], twins["work"])

    def build_on_it(root):
        root.add(DCTERMS.subject, Node(f"{EX}ponds"))
        root.nodes(BF.title)[1].add(BIB.hasOrigin, Node(BIB.cover))

    edit(twins["work"], build_on_it)
    edit(twins["instance2"], lambda root: root.add(BF.dimensions, Literal("20 cm")))
    told = signed_in.post(made.get_absolute_url(), follow=True).text
    work, instance = thing(twins["work"]), reloaded(twins["instance2"])
    assert (work.iris(DCTERMS.subject), authors(twins["work"])) == ([f"{EX}ponds"], [twins["thoreau"].iri])
    assert [each.text(RDF.value) for each in work.nodes(BF.title)] == ["Walden", "Life in the woods"]
    assert (instance.parent_ids, thing(instance).text(BF.dimensions)) == ([twins["work2"].id], "20 cm")
    assert all(each in told for each in ["The edits stay", "the Work “Walden”", "the Instance “Walden”"])


def test_undoing_leaves_a_link_that_was_changed_and_a_record_that_was_deleted(twins, merge, edit, cataloguer):
    other = load(work_by("thoreau2"))["other"]
    made = merge(twins["thoreau2"], twins["thoreau"])
    edit(
        twins["work2"], lambda root: root.nodes(BIB.hasActivity)[0].set(BIB.hasAgent, [Node(f"{EX}emerson")])
    )
    store.delete(other, reloaded(other).revision, by=cataloguer)
    kept = merges.unmerge(made, by=cataloguer).kept
    assert kept == {twins["work2"].id: merges.UnmergeNote.ALL, other.id: merges.UnmergeNote.DELETED}
    assert authors(twins["work2"]) == [f"{EX}emerson"]


def test_undoing_an_earlier_merge_leaves_what_a_later_one_brought(twins, merge, cataloguer):
    third = load(':third a foaf:Person ; foaf:name "Toro" ; owl:sameAs <http://viaf.org/viaf/1> .')["third"]
    other = load(work_by("thoreau2", "third"))["other"]
    first = merge(twins["thoreau2"], twins["thoreau"])
    merge(third, twins["thoreau"])
    merges.unmerge(first, by=cataloguer)
    assert authors(other) == [twins["thoreau2"].iri, twins["thoreau"].iri]
    assert thing(twins["thoreau"]).literals(SKOS.altLabel) == [Literal("Toro")]


def test_a_chain_is_undone_from_its_end(twins, merge, cataloguer):
    first = merge(load(work_by("thoreau"))["other"], twins["work2"])
    merge(twins["work2"], twins["work"])
    with pytest.raises(store.RefusedError, match="Undo that merge first"):
        merges.unmerge(first, by=cataloguer)


def test_the_list_of_merges_is_reached_from_the_survivor(signed_in, twins, merge, outsider):
    made = merge(twins["work2"], twins["work"])
    [listing] = dom(signed_in.get(twins["work"].get_absolute_url())).xpath("//a[.='Undo a merge']/@href")
    assert dom(signed_in.get(listing)).xpath("//a[.='Undo']/@href") == [made.get_absolute_url()]
    signed_in.force_login(outsider)
    assert "No records of your teams" in signed_in.get(listing).text


def test_choosing_among_other_teams_records_costs_no_query_for_each(signed_in, twins, other_team):
    def queries_after_adding(*names):
        load("".join(f":{name} a bf:Work ; {title(f'Ponds {name}')} ." for name in names), other_team)
        with CaptureQueriesContext(connection) as queries:
            page = signed_in.get(f"{twins['work'].get_absolute_url()}/merge", {"q": "ponds"})
        assert "Belongs to Special collections" in dom(page).text_content()
        return len(queries)

    assert queries_after_adding("a") >= queries_after_adding("b", "c", "d", "e")
