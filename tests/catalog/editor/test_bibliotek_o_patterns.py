"""Each bibliotek-o pattern, made in the form."""

import pytest

from catalog.description import Literal, titles
from catalog.description.ranks import get_rank
from catalog.models import Record
from catalog.profiles.materials import materials
from tests.catalog.forms import Form, dom, fill, row_of
from tests.catalog.records import ask, load, reloaded, title
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, RDF


@pytest.fixture
def form(signed_in):
    form = Form(signed_in, "/new/book")
    form.type("Title", "Walden", "Work")
    return form


def saved(form, kind):
    form.save()
    return Record.objects.get(kind=kind).description.root


def turtle(form, kind):
    form.save()
    return form.client.get(f"{Record.objects.filter(kind=kind).last().get_absolute_url()}.ttl").content


@pytest.mark.parametrize("material", materials())
def test_every_material_saves_with_just_a_title(signed_in, material):
    form = Form(signed_in, f"/new/{material}")
    form.type("Title", "Untitled no. 5", "Instance")
    url = form.save()
    page = dom(signed_in.get(url))
    assert {"Content type", "Carrier type", "Media type"} <= set(page.xpath("//dt/text()"))
    assert Record.objects.get(kind="work").label == "Untitled no. 5"
    assert not Record.objects.get(kind="work").description.root.values(BIB.hasActivity)


def test_a_new_book_shows_about_a_dozen_fields(form):
    assert (
        len(form.form.xpath(".//div[starts-with(@class, 'field ')][div/div[starts-with(@class, 'value ')]]"))
        == 12
    )


def test_title_parts_are_ranked_and_joined(form):
    form.type("Title", "coast of Maine", "Work")
    for part, text in [
        ("Subtitle", "a chart"),
        ("Non-sorting words", "The"),
        ("Part number", "Sheet 2"),
        ("Part name", "Casco Bay"),
    ]:
        form.press(f"Add {part.lower()}", "Work")
        form.type(part, text, "Work")
    form.type("Language tag of subtitle", "eng", "Work")
    form.press("Add origin", "Work")
    form.type("Origin", "Cover", "Work")

    [made] = saved(form, "work").nodes(BIB.hasPreferredTitle)
    assert made.literals(RDF.value) == [Literal("The coast of Maine : a chart. Sheet 2, Casco Bay", "en")]
    assert made.iris(BIB.hasOrigin) == [BIB.cover]
    assert [(get_rank(part), part.text(RDF.value)) for part in made.nodes(DCTERMS.hasPart)] == [
        (1, "The "), (2, "coast of Maine"), (3, "a chart"), (4, "Sheet 2"), (5, "Casco Bay")
    ]  # fmt: skip


def test_changing_a_part_changes_the_whole_title_and_keeps_its_iri(signed_in, book):
    form = Form.editing(signed_in, book["work"])
    form.type("Title", "Walden Pond", "Work")
    form.save()
    [before], [after] = (
        each.description.root.nodes(BF.title) for each in (book["work"], reloaded(book["work"]))
    )
    assert (after.id, titles.get_full_title(after)) == (before.id, Literal("Walden Pond", "en"))


def test_a_title_that_came_whole_keeps_its_words_when_it_gets_a_subtitle(signed_in):
    work = load(':work a bf:Work ; bib:hasPreferredTitle [ a bf:Title ; rdf:value "Walden" ] .')["work"]
    form = Form.editing(signed_in, work)
    form.press("Add subtitle")
    form.type("Subtitle", "life in the woods")
    form.save()
    assert reloaded(work).label == "Walden : life in the woods"


def test_a_title_cannot_be_cleared(signed_in, book):
    form = Form.editing(signed_in, book["work"])
    form.type("Title", "", "Work")
    assert "Fill in “Title”" in form.refusal()


def test_an_rda_term_brings_its_classes(form):
    form.pick("Content type", "cart tact im", "Cartographic tactile image")
    assert set(saved(form, "work").types) == {BF.Work, BF.Cartography, BIB.Tactile}


def test_the_media_type_is_shown_but_not_stored(form):
    form.pick("Carrier type", "videodisc", "RDA carrier type")
    assert "Media type: Video" in form.post("/editor/preview").text
    assert set(saved(form, "instance").types) == {BF.Instance, BF.Print, BIB.VideoDisc}
    assert not Record.objects.get(kind="instance").description.root.values(BF.media)


def test_an_activity_has_a_role_agent_place_and_date(form):
    form.pick("Agent", "Ticknor and Fields", "Create a new organization", "Instance")
    form.type("Place", "Massachusetts", "Instance")
    form.type("Date", "1854~", "Instance")
    assert ask(
        turtle(form, "instance"),
        """?instance bib:hasActivity [ a bib:Activity, bib:PublisherActivity ; vivo:rank "1"^^xsd:int ;
            bib:hasAgent [ rdfs:label "Ticknor and Fields" ] ; bib:atLocation countries:mau ;
            dcterms:date "1854~"^^<http://id.loc.gov/datatypes/edtf> ]""",
    )
    assert FOAF.Organization in Record.objects.get(kind="agent").description.root.types


def test_an_existing_agent_is_picked_not_guessed(book, form):
    form.type("Agent", "thoreau, henry david", "Work")
    assert "already an Agent" in form.refusal()
    form.pick("Agent", "thor", "Thoreau, Henry David", "Work")
    form.save()
    assert Record.objects.filter(kind="agent").count() == 1
    assert Record.objects.linking_to([book["thoreau"].id]).count() == 2


def test_one_new_agent_named_twice_is_made_once(form):
    form.type("Agent", "Blake, William", "Work")
    form.type("Agent", "Blake, William", "Instance")
    form.save()
    assert Record.objects.linking_to([Record.objects.get(kind="agent").id]).count() == 2


@pytest.mark.parametrize(
    ("typed", "advice"), [("[1887?]", "Write it as “1887?”."), ("spring", "Write 1887, 1887-05-21")]
)
def test_a_date_in_a_catalog_cards_words_is_given_its_spelling(form, typed, advice):
    form.type("Date", typed, "Instance")
    assert f"“{typed}” cannot be read as a date. {advice}" in form.refusal()


def test_a_refused_save_makes_no_agent(form):
    form.type("Agent", "Blake, William", "Work")
    form.type("Date", "c. 1789", "Instance")
    assert "“c. 1789” cannot be read as a date" in form.refusal()
    assert not Record.objects.exists()


def test_a_wrong_check_digit_is_refused_until_it_is_marked(form):
    form.type("ISBN", "978-0-306-40615-8")
    assert "check digit of this ISBN is wrong" in form.refusal()
    form.press("Add status", "Instance", nth=-1)
    form.type("Status", "Invalid", "Instance")
    [isbn] = saved(form, "instance").nodes(BF.identifiedBy)
    assert (isbn.literals(RDF.value), isbn.iris(BF.status)) == ([Literal("978-0-306-40615-8")], [BIB.invalid])


def test_a_fault_that_a_record_came_with_does_not_stop_other_changes(signed_in):
    work = load(f':work a bf:Work ; {title("Walden")} ; bf:identifiedBy [ a bf:Isbn ; rdf:value "123" ] .')[
        "work"
    ]
    form = Form.editing(signed_in, work)
    form.type("Title", "Walden Pond")
    form.save()
    assert reloaded(work).label == "Walden Pond"


def test_an_unknown_language_tag_is_refused(form):
    form.type("Language tag of title", "english please", "Work")
    assert "not a language tag" in form.refusal()


def test_a_quotation_needs_its_source(form):
    form.press("Add quotation", "Work")
    form.type("Quoted words", "I went to the woods.")
    assert "Fill in “Source”" in form.refusal()
    form.type("Source", "https://example.org/walden")
    assert ask(
        turtle(form, "work"),
        """?work bib:isTargetOf [ a oa:Annotation ; oa:hasTarget ?work ; oa:motivatedBy bib:summarizing ;
            dcterms:creator [ rdfs:label "Cataloguing" ] ; dcterms:created ?when ;
            oa:hasBody [ a oa:SpecificResource ; oa:hasSource <https://example.org/walden> ;
                oa:hasSelector [ a oa:TextQuoteSelector ; oa:exact "I went to the woods." ] ] ]""",
    )


def test_a_note_can_have_any_motivation_and_a_link_for_a_body(form):
    form.press("Add note", "Work")
    offered = set(form.boxes("Purpose", "Work")[-1].value_options)
    names = """summarizing listing specifying reviewing linkingTableOfContents listingCredits
        specifyingContents specifyingPreferredCitation specifyingCustodialHistory specifyingHistoryOfWork
        specifyingNatureOfContent specifyingSystemRequirements"""
    assert {OA.describing, OA.assessing, OA.linking, *(BIB[name] for name in names.split())} <= offered
    form.boxes("Purpose", "Work")[-1].value = BIB.linkingTableOfContents
    form.press("Add link", "Work", nth=-1)
    form.type("Link", "https://example.org/contents")
    [note] = saved(form, "work").nodes(BIB.isTargetOf)
    assert (note.iris(OA.motivatedBy), note.iris(OA.hasBody)) == (
        [BIB.linkingTableOfContents],
        ["https://example.org/contents"],
    )


def test_features_and_hazards_are_kept_apart(form):
    form.press("Add accessibility feature", "Instance")
    form.press("Add accessibility hazard", "Instance")
    feature, hazard = form.sheet("Instance").xpath(
        ".//*[contains(@id, '-feature-values') or contains(@id, '-hazard-values')]"
    )
    fill(feature.xpath(".//input[@type='text']")[0], "Captions")
    assert BIB.Captions not in hazard.find(".//select").value_options
    hazard.find(".//select").value = BIB.FlashingHazard
    page = dom(form.client.get(form.save()))
    assert page.xpath("//dt[.='Accessibility feature']/../dd//bdi/text()") == ["Captions"]
    assert "flashing" in page.xpath("//dt[.='Accessibility hazard']/../dd//bdi/text()")[0].lower()


def test_a_relationship_shows_its_inverse_on_the_other_side(book, form):
    form.type("Title", "Walden, ou la vie dans les bois", "Work")
    form.press("Add relationship", "Work")
    form.pick("Relationship", "is translation of", "Is translation of", "Work")
    form.pick("Is translation of", "walden", "Walden Work", "Work")
    form.save()
    url = book["work"].get_absolute_url()
    assert ask(
        form.client.get(f"{url}.ttl").content,
        '?w rdau:P60280 [ rdfs:label "Walden, ou la vie dans les bois" ]',
    )
    assert dom(form.client.get(url)).xpath("//dt[.='Is translated as']/../dd//bdi/text()") == [
        "Walden, ou la vie dans les bois"
    ]
    assert reloaded(book["work"]).revision == 1


def test_a_field_is_found_by_its_marc_tag(form):
    form.add_field("250", "Instance")
    form.type("Edition", " Second edition ")
    assert saved(form, "instance").literals(BF.editionStatement) == [Literal("Second edition")]


def test_any_property_can_be_added(form):
    form.press("Add other statement", "Work", nth=-1)
    form.pick("Other statement", "http://example.org/smell", "With text", "Work")
    form.type("Smell", "musty")
    assert saved(form, "work").text("http://example.org/smell") == "musty"


def test_moving_an_activity_renumbers_the_ranks(form):
    form.type("Agent", "Thoreau", "Work")
    form.add_field("illustrator", "Work")
    form.type("Agent", "Gleason", "Work", nth=1)
    first, second = (row_of(box, outermost=True) for box in form.boxes("Agent", "Work"))
    first.addprevious(second)
    activities = saved(form, "work").nodes(BIB.hasActivity)
    assert [(get_rank(each), BIB.IllustratorActivity in each.types) for each in activities] == [
        (1, True),
        (2, False),
    ]
