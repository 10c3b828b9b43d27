import pytest

from catalog import store
from catalog.models import Record
from tests.catalog.forms import fill, row_of
from tests.catalog.quality.validation.conftest import enforce
from tests.catalog.records import load, reloaded, title
from vocab.namespaces import BF, BIB, DCTERMS, OA, RDF

from .tabs import Tab


@pytest.fixture
def both(signed_in, colleague, book):
    """My form and theirs, opened on the same revision."""
    return [Tab.editing(client, book["work"]) for client in (signed_in, colleague)]


def summary(work):
    return reloaded(work).description.root.nodes(BIB.isTargetOf)[0].nodes(OA.hasBody)[0].text(RDF.value)


def test_case_7_when_two_people_save_one_record_neithers_work_is_lost(both, signed_in, book):
    mine, theirs = both
    mine.type("Title", "Life in the woods", "Work")
    mine.type("Summary", "Mine.")
    theirs.type("Summary", "Theirs.")
    theirs.press("Add date", "Work")
    theirs.type("Date", "1854", "Work")
    theirs.save()
    [(field, (name, their_words, my_words))] = mine.clashes().items()
    assert (field, my_words) == ("Summary", "Mine Mine. en")
    assert "test-colleague" in their_words
    assert "Theirs." in their_words
    assert reloaded(book["work"]).revision == 2

    page = signed_in.get(mine.save(**{name: "theirs"}))
    work = reloaded(book["work"])
    assert (work.label, summary(work)) == ("Life in the woods", "Theirs.")
    assert work.description.root.nodes(BIB.hasActivity)[0].text(DCTERMS.date) == "1854"
    assert "merged with the changes that test-colleague made" in page.text


def test_different_parts_of_a_title_merge_and_its_whole_follows(both, book):
    mine, theirs = both
    mine.type("Title", "Walden Pond", "Work")
    theirs.press("Add subtitle", "Work")
    theirs.type("Subtitle", "a life", "Work")
    theirs.save()
    mine.save()
    assert reloaded(book["work"]).label == "Walden Pond : a life"


def test_a_third_save_reopens_only_the_choice_that_it_touches(both, colleague, book):
    mine, theirs = both
    for form, text in ((mine, "Mine"), (theirs, "Theirs")):
        form.type("Title", text, "Work")
        form.type("Summary", text)
    theirs.save()
    asked = mine.clashes()
    third = Tab.editing(colleague, book["work"])
    third.type("Summary", "Third")
    third.save()

    again = mine.clashes(**{name: "mine" for name, *_ in asked.values()})
    assert again["Title"][0] == asked["Title"][0]
    assert "Third" in again["Summary"][1]
    mine.save(**{asked["Title"][0]: "mine", again["Summary"][0]: "theirs"})
    assert (reloaded(book["work"]).label, summary(book["work"])) == ("Mine", "Third")


def test_a_new_agent_that_loses_a_clash_is_not_made(both):
    mine, theirs = both
    for form, name in ((mine, "Emerson, Ralph"), (theirs, "Alcott, Bronson")):
        fill(form.showing("Thoreau, Henry David")[0], name)
    theirs.save()
    [(name, _, my_words)] = mine.clashes().values()
    assert "Emerson, Ralph" in my_words
    mine.save(**{name: "theirs"})
    assert {each.label for each in Record.objects.filter(kind="agent")} == {
        "Thoreau, Henry David",
        "Alcott, Bronson",
    }


def test_two_values_for_a_field_that_takes_one_are_a_clash(signed_in, colleague, book):
    mine, theirs = (Tab.editing(client, book["item"]) for client in (signed_in, colleague))
    for form, text in ((mine, "Mine"), (theirs, "Theirs")):
        form.add_field("title", "Item")
        form.type("Title", text, "Item")
    theirs.save()
    [(name, *_)] = mine.clashes().values()
    mine.save(**{name: "mine"})
    assert [each.text(RDF.value) for each in reloaded(book["item"]).description.root.nodes(BF.title)] == [
        "Mine"
    ]


def test_a_part_that_they_removed_and_i_edited_can_be_kept(both, book):
    mine, theirs = both
    mine.type("Summary", "Mine.")
    row_of(theirs.boxes("Summary")[0], outermost=True).drop_tree()
    theirs.save()
    [(name, their_words, _)] = mine.clashes().values()
    assert their_words.endswith("Removed")
    mine.save(**{name: "mine"})
    assert summary(book["work"]) == "Mine."


def test_a_record_deleted_meanwhile_is_named_and_the_draft_stays(both, signed_in, cataloguer, book):
    mine, _ = both
    mine.type("Shelf mark", "Rare 12")
    url = mine.keep()
    store.delete(book["item"], revision=1, by=cataloguer)
    assert "was deleted after you opened it" in mine.refusal(409)
    assert Tab(signed_in, url).showing("Rare 12")


def test_a_record_with_three_hundred_activities_is_drafted_and_merged(signed_in, team, cataloguer):
    activities = ", ".join(f'[ a bib:AuthorActivity ; dcterms:date "{year}" ]' for year in range(1600, 1900))
    work = load(f":work a bf:Work ; {title('Annals')} ; bib:hasActivity {activities} .", team)["work"]
    mine = Tab.editing(signed_in, work)
    fill(mine.showing("1700")[0], "1500")
    mine.keep()
    theirs = work.fresh_description()
    del theirs.root.statements[BIB.hasActivity][0]
    store.save([store.Change(work.id, work.type, theirs, 1)], by=cataloguer)
    mine.save()
    dates = [each.text(DCTERMS.date) for each in reloaded(work).description.root.nodes(BIB.hasActivity)]
    assert (len(dates), "1500" in dates, "1700" in dates) == (299, True, False)


def test_a_violation_that_only_the_merge_has_stops_the_save(client, administrator, colleague, team):
    client.force_login(administrator)
    enforce(client, "shapeID,propertyID,propertyLabel,mandatory\nWork,bf:awards,Award,true")
    work = load(f':work a bf:Work ; {title("Walden")} ; bf:awards "Gold", "Silver" .', team)["work"]
    mine, theirs = (Tab.editing(each, work) for each in (client, colleague))
    row_of(mine.showing("Gold")[0]).drop_tree()
    row_of(theirs.showing("Silver")[0]).drop_tree()
    theirs.save()
    assert "Together with the changes by test-colleague: Fill in “Award”." in mine.refusal(409)
    assert reloaded(work).description.root.text(BF.awards) == "Gold"
