import pytest

from catalog import store
from catalog.description import Literal
from catalog.models import Changeset, Cleanup, LegacyText, Record
from tests.catalog.forms import Form, dom, fill
from tests.catalog.records import ask, load, reloaded
from vocab.namespaces import BF, BIB, DCTERMS, EDTF

from .legacy_records import BEYMER, accept, entry_url, film, legacy, opened

MIXED = f"""
:print a bf:Instance ; bib:hasActivity [ a bib:PublisherActivity ; dcterms:date {legacy("[198-]")} ],
        [ a bib:Activity ; bf:role [ a bf:Role ; rdfs:label {legacy("ed. and tr.")} ] ;
          bib:hasAgent [ foaf:name "Quill, Ada" ] ] ;
    bf:identifiedBy [ a bf:Local ; rdf:value "1" ; bib:hasSource [ rdfs:label {legacy("OCoLC")} ] ] ;
    bf:dimensions {legacy("8vo")} .
"""


@pytest.fixture
def films(team):
    return list(load(film("one") + film("two"), team).values())


def words(element):
    return " ".join(element.text_content().split())


def rows(client, url):
    return [[words(cell) for cell in row] for row in dom(client.get(url)).xpath("//tbody/tr")]


def undo(client):
    return words(dom(client.post(f"/cleanup/done/{Cleanup.objects.first().pk}/undo", follow=True)))


def says(client, record, pattern, model="bibliotek-o"):
    return ask(client.get(f"{record.get_absolute_url()}.ttl?model={model}").content, pattern)


def agents():
    return list(Record.objects.live().filter(kind="agent"))


def award(record, by):
    record = reloaded(record)
    description = record.fresh_description()
    description.root.add(BF.awards, Literal("A prize"))
    store.save([store.Change(record.id, record.type, description, record.revision)], by=by)


def test_the_queue_counts_by_kind_and_groups_equal_texts_commonest_first(
    signed_in, django_assert_max_num_queries
):
    load(film("odd", "Thanks to all.") + film("one") + film("two") + MIXED)
    with django_assert_max_num_queries(8):
        tabs = dom(signed_in.get("/cleanup/")).xpath("//nav[@class='tabs']/a")
    assert list(map(words, tabs)) == ["Credits 3", "Date 1", "Source 1", "Role 1", "Other 1", "Done"]
    assert rows(signed_in, "/cleanup/") == [
        [BEYMER, "Photographer: Richard Beymer", "2 records"],
        ["Thanks to all.", "No proposal", "1 record"],
    ]
    assert rows(signed_in, "/cleanup/?kind=date") == [["[198-]", "198X", "1 record"]]


def test_the_queue_follows_deletions_and_can_be_rebuilt(films, cataloguer):
    store.delete(films[0], 1, by=cataloguer)
    assert LegacyText.objects.get().record == films[1]
    LegacyText.objects.all().delete()
    store.rebuild()
    assert LegacyText.objects.get().record == films[1]


def test_a_group_gets_one_agent_in_one_change_that_can_be_undone(signed_in, films, monkeypatch):
    monkeypatch.setattr(store.derived_tables, "_BATCH", 1)
    accept(signed_in, entry_url())
    [agent] = agents()
    assert (agent.label, Changeset.objects.count(), LegacyText.objects.count()) == ("Richard Beymer", 2, 0)
    for each in films:
        [activity] = reloaded(each).description.root.nodes(BIB.hasActivity)
        assert activity.types == [BIB.Activity, BIB.PhotographerActivity, BF.Contribution]
        assert activity.iris(BIB.hasAgent) == [agent.iri]
    assert "is back in 2 records" in undo(signed_in)
    assert [reloaded(each).document for each in films] == [each.document for each in films]
    assert (agents(), LegacyText.objects.count()) == ([], 2)
    assert rows(signed_in, "/cleanup/done")[0][-1] == "Undone"


def test_one_record_can_be_cleaned_up_alone(signed_in, films):
    accept(signed_in, f"{entry_url()}?record={films[0].id}")
    assert LegacyText.objects.get().record == films[1]


def test_an_agent_of_that_name_is_offered_and_must_be_chosen(signed_in):
    found = load(
        film("one") + ":one bib:hasActivity [ a bib:ContributorActivity ; bib:hasAgent :rb ] . "
        ':rb a foaf:Person ; foaf:name "Beymer, Richard, 1938-" .'
    )
    refused = accept(signed_in, entry_url())
    assert refused.status_code == 422
    assert "Beymer, Richard, 1938-" in words(dom(refused).xpath("//optgroup")[0])
    accept(signed_in, entry_url(), {"credit-0-agent": found["rb"].id})
    [activity] = reloaded(found["one"]).description.root.nodes(BIB.hasActivity)
    assert (activity.types, agents()) == (
        [BIB.Activity, BIB.PhotographerActivity, BF.Contribution],
        [found["rb"]],
    )


@pytest.mark.usefixtures("films")
def test_a_retyped_name_is_looked_up_before_a_new_agent_is_made(signed_in):
    load(':rb a foaf:Person ; foaf:name "Beymer, Dick" .')
    refused = accept(signed_in, entry_url(), {"credit-0-name": "Dick Beymer", "rest": BEYMER})
    assert "This name is in the catalog already" in words(dom(refused))
    signed_in.post(entry_url(), dict(dom(refused).xpath("//main//form")[0].form_values()))
    assert [agent.label for agent in agents()] == ["Beymer, Dick", "Dick Beymer"]


def test_a_name_that_the_record_already_has_gains_the_role_and_is_not_repeated(signed_in):
    heading = 'bib:hasAgent [ a foaf:Person ; rdfs:label "Beymer, Richard" ]'
    found = load(film("one") + film("two") + f":one bib:hasActivity [ a bib:ActorActivity ; {heading} ] .")
    assert accept(signed_in, entry_url()).status_code == 422
    accept(signed_in, entry_url(), {"credit-0-agent": "heading Beymer, Richard"})
    [activity] = reloaded(found["one"]).description.root.nodes(BIB.hasActivity)
    assert ({BIB.ActorActivity, BIB.PhotographerActivity} <= set(activity.types), agents()) == (True, [])
    assert says(
        signed_in, found["two"], '?a a bib:PhotographerActivity ; bib:hasAgent/foaf:name "Beymer, Richard"'
    )


def test_what_the_rules_cannot_read_stays_a_credits_note(signed_in):
    note = "Camera, Ada Quill ; thanks to all."
    work = load(film("one", note))["one"]
    accept(signed_in, entry_url(note))
    pattern = '?work bf:credits "thanks to all." ; bf:contribution/bf:role relators:cop'
    assert says(signed_in, work, pattern, "bibframe")


def test_a_note_can_be_structured_by_hand_but_no_word_goes_unasked(signed_in):
    note = "Gaffer, Bo Reed (reel 2)."
    work = load(film("one", note))["one"]
    typed = {"credit-0-roles": "Gaffer", "credit-0-name": "Bo Reed", "rest": ""}
    assert "Leave out these words: reel, 2" in words(dom(accept(signed_in, entry_url(note), typed)))
    assert reloaded(work).revision == 1
    accept(signed_in, entry_url(note), typed | {"leave_out": "reel, 2"})
    assert says(signed_in, work, '?a bf:role/rdfs:label "Gaffer" ; bib:hasAgent/rdfs:label "Bo Reed"')


def test_dismissed_credits_leave_the_queue_and_are_still_credits(signed_in, films):
    signed_in.post(entry_url(), {"dismiss": ""})
    assert (LegacyText.objects.count(), agents()) == (0, [])
    assert reloaded(films[0]).description.root.values(BIB.hasActivity) == []
    assert says(signed_in, films[0], f'?work bf:credits "{BEYMER}"', "bibframe")


@pytest.mark.parametrize(
    ("text", "typed", "pattern"),
    [
        ("[198-]", {}, f'?a dcterms:date "198X"^^<{EDTF}>'),
        ("[198-]", {"dismiss": ""}, '?a dcterms:date "[198-]"'),
        (
            "ed. and tr.",
            {},
            "?a a bib:EditorActivity, bib:TranslatorActivity FILTER NOT EXISTS { ?a bf:role ?r }",
        ),
        ("OCoLC", {}, "?id bib:hasSource <http://id.loc.gov/vocabulary/organizations/ocolc>"),
        ("8vo", {"wording": "20 cm"}, '?it bf:dimensions "20 cm"'),
    ],
)
def test_each_kind_of_text_has_its_remedy(signed_in, text, typed, pattern):
    instance = load(MIXED)["print"]
    accept(signed_in, entry_url(text), typed)
    assert says(signed_in, instance, pattern)
    assert (LegacyText.objects.count(), LegacyText.objects.filter(text=text).count()) == (3, 0)


@pytest.mark.parametrize(
    ("text", "typed", "reason"),
    [
        ("[198-]", {"date": "the eighties"}, "cannot be read as a date"),
        ("OCoLC", {"iri": "oclc"}, "Give a whole address"),
        ("ed. and tr.", {"roles": ","}, "Name a role"),
        (BEYMER, {"credit-0-roles": ""}, "Give a role"),
        (BEYMER, {"credit-0-name": "\0"}, "Null characters"),
        (BEYMER, {"credit-0-roles": "", "credit-0-name": ""}, "Give at least one role and name"),
        (BEYMER, {"credit-TOTAL_FORMS": "x"}, "Nothing was changed"),
    ],
)
def test_a_bad_entry_is_refused_with_its_reason(signed_in, text, typed, reason):
    load(MIXED + film("one"))
    assert reason in words(dom(accept(signed_in, entry_url(text), typed)))
    assert Changeset.objects.count() == 1


def test_a_cataloguer_sees_and_changes_only_their_teams_records(client, films, outsider, other_team, reader):
    url = entry_url()
    client.force_login(outsider)
    assert "not in your queue" in words(dom(client.post(url, {"dismiss": ""}, follow=True)))
    theirs = load(film("three"), other_team)["three"]
    assert rows(client, "/cleanup/")[0][-1] == "1 record"
    accept(client, url)
    assert [reloaded(each).revision for each in (*films, theirs)] == [1, 1, 2]
    assert agents()[0].team == other_team
    client.force_login(reader)
    assert client.get("/cleanup/").status_code == 403


@pytest.mark.usefixtures("films")
def test_another_teams_clean_up_cannot_be_undone(signed_in, outsider):
    accept(signed_in, entry_url())
    signed_in.force_login(outsider)
    assert rows(signed_in, "/cleanup/done") == []
    assert signed_in.post(f"/cleanup/done/{Cleanup.objects.get().pk}/undo").status_code == 404


def test_an_edit_made_meanwhile_survives_and_sending_twice_does_nothing(signed_in, films, cataloguer):
    url = entry_url()
    sent = opened(signed_in, url)
    award(films[0], cataloguer)
    signed_in.post(url, sent)
    signed_in.post(url, sent)
    assert says(signed_in, films[0], '?work bf:awards "A prize" ; bib:hasActivity/a bib:PhotographerActivity')
    assert (len(agents()), Cleanup.objects.count()) == (1, 1)


def test_undoing_names_and_spares_a_record_edited_since(signed_in, films, cataloguer):
    accept(signed_in, entry_url())
    award(films[0], cataloguer)
    assert f"“{films[0]}” was left as it is. It was changed" in undo(signed_in)
    assert (LegacyText.objects.get().record, len(agents())) == (films[1], 1)


def test_credits_read_as_credits_and_not_as_somebodys_name(signed_in, films):
    page = dom(signed_in.get(films[0].get_absolute_url()))
    assert words(page.xpath("//dt[.='Credits']/following-sibling::dd")[0]) == BEYMER
    assert "Beymer" not in words(dom(signed_in.get("/search?q=one")))


def test_the_editor_marks_legacy_text_and_keeps_it_until_it_is_rewritten(signed_in):
    instance = load(MIXED)["print"]
    form = Form.editing(signed_in, instance)
    marks = {each.get("href") for each in form.form.xpath(".//a[starts-with(., 'Needs clean-up')]")}
    assert marks == {f"{entry_url(each.text)}?record={instance.id}" for each in LegacyText.objects.all()}
    form.save()
    assert reloaded(instance).revision == 1
    fill(form.showing("[198-]")[0], "1984")
    fill(form.showing("8vo")[0], "20 cm")
    form.save()
    root = reloaded(instance).description.root
    dates = [date for each in root.nodes(BIB.hasActivity) for date in each.values(DCTERMS.date)]
    assert (dates, root.values(BF.dimensions)) == ([Literal("1984", datatype=EDTF)], [Literal("20 cm")])
    assert {each.kind for each in LegacyText.objects.all()} == {"role", "source"}
