import re

import pytest
from playwright.sync_api import expect
from rdflib.compare import isomorphic

from accounts import password_links
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.models import Record
from tests.catalog.records import ask, graph, load, reloaded, title
from tests.conftest import PASSWORD
from vocab.namespaces import BF, DCTERMS, RDFS


def sheet(page, kind):
    return page.get_by_role("region", name=kind, exact=True)


def box(within, label):
    return within.get_by_label(label, exact=True).and_(within.locator("input, textarea, select"))


def add(within, label, text=None, nth=0):
    """Press an Add button, and type into the box that takes the focus."""
    button = within.get_by_role("button", name=f"Add {label}", exact=True).nth(nth)
    button.click()
    focused = within.locator(":is(input, textarea, select):focus")
    expect(focused).to_have_count(1)
    if text:
        focused.fill(text)


def pick(field, typed, option):
    field.fill(typed)
    with field.page.expect_response(re.compile("/editor/(pick|value)")):
        field.page.get_by_role("option", name=option).first.click()


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()


@pytest.fixture
def editor(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    return page


def test_a_new_user_catalogues_a_book_and_fetches_it_in_four_syntaxes(page):
    page.goto(password_links.build_set_up_link())
    page.get_by_label("Username").fill("first")
    for password in page.locator("[type=password]").all():
        password.fill(PASSWORD)
    page.get_by_role("main").get_by_role("button").click()
    page.get_by_role("link", name="New", exact=True).click()
    page.get_by_role("link", name="Book").click()

    work, instance = sheet(page, "Work"), sheet(page, "Instance")
    box(work, "Title").fill("A Christmas carol")
    add(work, "subtitle", "in prose")
    add(work, "subtitle", "being a ghost story of Christmas")
    pick(box(work, "Agent"), "Dickens, Charles", "Create a new person")
    add(work, "quotation", "Marley was dead: to begin with.")
    box(work, "Source").fill("https://example.org/carol")
    pick(box(instance, "Agent"), "Chapman & Hall", "Create a new organization")
    box(instance, "Date").fill("1843")
    page.get_by_role("button", name="Add an Item").click()
    box(sheet(page, "Item"), "Shelf mark").fill("PR4572 .C68")
    add(sheet(page, "Item"), "custodial history", "Bought at auction in 1921.")
    expect(page.locator("#preview")).to_contain_text("Bought at auction in 1921.")
    save(page)
    expect(page.get_by_role("heading", level=1)).to_have_text(
        "A Christmas carol : in prose : being a ghost story of Christmas"
    )

    everything = graph("")
    for record in Record.objects.all():
        url = record.get_absolute_url()
        answers = {
            each.suffix: page.request.get(url, headers={"Accept": each.media_type})
            for each in SYNTAXES.values()
        }
        first, *others = (graph(answer.body(), suffix) for suffix, answer in answers.items())
        assert all(isomorphic(first, other) for other in others)
        everything += first
    assert ask(
        everything.serialize(),
        """?work a bf:Work, bf:Text ; bf:hasInstance ?instance ;
            bib:hasPreferredTitle [ dcterms:hasPart
                [ a bib:MainTitleElement ; rdf:value "A Christmas carol" ; vivo:rank "1"^^xsd:int ],
                [ a bib:SubtitleElement ; rdf:value "in prose" ; vivo:rank "2"^^xsd:int ],
                [ a bib:SubtitleElement ; rdf:value "being a ghost story of Christmas" ;
                    vivo:rank "3"^^xsd:int ] ] ;
            bib:hasActivity [ a bib:AuthorActivity ;
                bib:hasAgent [ a foaf:Person ; foaf:name "Dickens, Charles" ] ] ;
            bib:isTargetOf [ oa:motivatedBy bib:summarizing ; oa:hasBody [
                oa:hasSource <https://example.org/carol> ;
                oa:hasSelector [ oa:exact "Marley was dead: to begin with." ] ] ] .
        ?instance a bib:Volume ; bf:hasItem ?item ;
            bib:hasActivity [ a bib:PublisherActivity ;
                bib:hasAgent [ foaf:name "Chapman & Hall" ] ] .
        ?item bib:isTargetOf [ oa:motivatedBy bib:specifyingCustodialHistory ;
            oa:hasBody [ rdf:value "Bought at auction in 1921." ] ] .""",
    )


def test_a_refused_save_keeps_the_text_and_shows_the_error_beside_its_field(editor):
    editor.goto("/new/book")
    box(sheet(editor, "Work"), "Title").fill("Walden")
    isbn = box(editor, "ISBN")
    isbn.fill("0-306-40615-3")
    scrolled = editor.evaluate("scrollY")
    editor.get_by_role("button", name="Save", exact=True).dispatch_event("click")
    expect(isbn).to_have_accessible_description(re.compile("check digit"))
    expect(isbn).to_be_focused()
    assert abs(editor.evaluate("scrollY") - scrolled) < 150  # The summary takes a little room.
    isbn.fill("0-306-40615-2")
    save(editor)
    expect(editor.get_by_role("heading", level=1)).to_have_text("Walden")


def test_a_form_outlives_the_sign_in(editor, sign_in, cataloguer):
    editor.goto("/new/agent")
    editor.context.clear_cookies(name="sessionid")
    box(editor, "Name").fill("Alcott, Louisa May")
    editor.get_by_role("button", name="Save", exact=True).click()
    expect(editor.get_by_role("alert")).to_contain_text("signed out")
    sign_in(editor.context.new_page(), cataloguer)
    save(editor)


def test_values_are_picked_moved_and_removed_by_keyboard(editor):
    subjects = ", ".join(f'[ rdfs:label "{label}" ]' for label in ("Ants", "Beans", "Ponds"))
    work = load(f":work a bf:Work ; {title('Walden')} ; dcterms:subject {subjects} .")["work"]
    editor.goto(f"{work.get_absolute_url()}/edit")
    editor.get_by_role("button", name="Move subject up").last.focus()
    editor.keyboard.press("Enter")
    editor.keyboard.press("Enter")
    editor.get_by_role("button", name="Remove subject").last.press("Enter")
    expect(editor.locator(":focus")).to_have_value("Ants")

    editor.get_by_label("Add a field to the Work").fill("041")
    expect(editor.get_by_role("option", name="Language")).to_be_visible()
    editor.keyboard.press("Enter")
    expect(box(editor, "Language")).to_be_focused()
    editor.keyboard.type("fre")
    expect(editor.get_by_role("option", name="French").first).to_be_visible()
    editor.keyboard.press("ArrowDown")
    editor.keyboard.press("Enter")
    expect(editor.locator(":focus")).to_have_value("French")
    save(editor)
    root = reloaded(work).description.root
    assert [subject.text(RDFS.label) for subject in root.nodes(DCTERMS.subject)] == ["Ponds", "Ants"]
    assert root.iris(DCTERMS.language) == ["http://id.loc.gov/vocabulary/languages/fre"]


def test_an_rda_term_reaches_across_work_and_instance(editor):
    editor.goto("/new/book")
    box(sheet(editor, "Work"), "Title").fill("Procédé")
    add(editor, "content type")
    pick(box(editor, "Content type").last, "tactile text", "Tactile text")
    expect(box(editor, "Content type")).to_have_count(1)
    expect(sheet(editor, "Work")).to_contain_text("RDA content type: Tactile text")
    save(editor)
    [notation] = Record.objects.get(kind="instance").description.root.nodes(BF.notation)
    assert notation.types == [BF.TactileNotation]


def test_applying_defaults_leaves_typed_text_alone(editor):
    editor.goto("/new/book")
    box(sheet(editor, "Work"), "Title").fill("Walden")
    box(editor, "Extent").fill("357 pages")
    editor.get_by_text("Apply defaults").click()
    editor.get_by_role("button", name="Map").click()
    expect(box(editor, "Scale")).to_be_visible()
    expect(box(editor, "Extent")).to_have_value("357 pages")
    expect(box(editor, "Content type")).to_have_value("Text")


@pytest.mark.parametrize("tab", ["Card", "bibliotek-o"])
def test_an_arabic_title_reads_right_to_left_and_leaves_its_neighbours_alone(editor, tab):
    editor.goto("/new/book")
    editor.get_by_role("radio", name=tab).check(force=True)
    box(sheet(editor, "Work"), "Title").fill("كليلة ودمنة!")
    text = editor.locator("#preview bdi", has_text="كليلة").first
    expect(text).to_have_css("direction", "rtl")
    first_letter, closing_mark = text.evaluate(
        """({ firstChild: text }) => [0, text.length - 1].map((at) => {
            const range = new Range();
            range.setStart(text, at);
            range.setEnd(text, at + 1);
            return range.getBoundingClientRect().x;
        })"""
    )
    assert closing_mark < first_letter
    expect(text.locator("..")).to_have_css("direction", "ltr")
