"""What went wrong for cataloguers in other editors."""

import pytest

from catalog.description import Literal
from catalog.models import Record
from catalog.profiles import dctap
from tests.catalog.forms import Form, dom, fill, row_of
from tests.catalog.records import ask, load, reloaded, title
from vocab.namespaces import BIB, DCTERMS, RDFS

UNKNOWN = f""":work a bf:Work, :Grimoire ; {title("Picatrix")} ;
    :smell "musty"@en ; :binding [ :clasps 2 ; :maker :someone ] ."""


def test_statements_that_no_field_knows_survive_a_save_and_can_be_edited(signed_in):
    work = load(UNKNOWN)["work"]
    form = Form.editing(signed_in, work)
    fill(form.showing("musty")[0], "smoky")
    fill(form.showing("2")[0], "3")
    form.save()
    assert ask(
        signed_in.get(f"{work.get_absolute_url()}.ttl").content,
        '?work a :Grimoire ; :smell "smoky"@en ; :binding [ :clasps 3 ; :maker :someone ]',
    )


@pytest.fixture
def change_profile(monkeypatch):
    def change(edit):
        rows = [row for row in map(edit, dctap.read_built_in_table("standard.tsv")) if row]
        monkeypatch.setattr(dctap, "read_built_in_table", lambda name: rows)
        dctap.standard_profile.cache_clear()

    yield change
    dctap.standard_profile.cache_clear()


PROFILE_CHANGES = {
    "no fields at all": lambda row: None,
    "no part shapes": lambda row: row if row["shapeID"] in {"Work", "Instance", "Item"} else None,
    "every widget a text box": lambda row: row | {"widget": "text", "valueShape": ""},
    "every field renamed": lambda row: row | {"field": f"{row['field']}2"},
    "nothing repeatable": lambda row: row | {"repeatable": "false"},
}


@pytest.mark.parametrize("edit", PROFILE_CHANGES.values(), ids=PROFILE_CHANGES)
def test_a_changed_profile_loses_nothing(signed_in, book, change_profile, edit):
    opened_before = Form.editing(signed_in, book["instance"])
    change_profile(edit)
    opened_after = Form.editing(signed_in, book["instance"])
    assert opened_after.showing("Two years by a pond.")
    opened_before.save()
    opened_after.save()
    assert [reloaded(record).document for record in book.values()] == [
        each.document for each in book.values()
    ]
    assert "Thoreau, Henry David" in signed_in.get(book["work"].get_absolute_url()).text


def test_a_link_that_comes_with_its_own_label_keeps_both(signed_in):
    heading = "http://id.loc.gov/authorities/subjects/sh85090277"
    work = load(
        f""":work a bf:Work ; {title("Walden")} ; dcterms:subject <{heading}> .
        <{heading}> rdfs:label "Nature" ."""
    )["work"]
    form = Form.editing(signed_in, work)
    form.type("Title", "Walden pond")
    form.save()
    [subject] = reloaded(work).description.root.nodes(DCTERMS.subject)
    assert (subject.id, subject.text(RDFS.label)) == (heading, "Nature")
    assert dom(signed_in.get(work.get_absolute_url())).xpath("//a[@href=$iri]/bdi/text()", iri=heading) == [
        "Nature"
    ]


@pytest.mark.parametrize(
    ("kind", "url"),
    [("Work", "/new/book"), ("Instance", "/new/book"), ("Item", "/new/rare"), ("Agent", "/new/agent")],
)
def test_what_is_typed_in_any_field_is_saved_or_refused_aloud(signed_in, kind, url):
    """Every field is added, and every box that it brings is typed in."""
    form = Form(signed_in, url)
    for button in form.sheet(kind).xpath(
        ".//div[starts-with(@class, 'field ') and not(contains(@class, 'single'))]/button"
    ):
        form.fetch_into(button.get("hx-get"), button.get("hx-target"), button.get("hx-swap"))
    boxes = form.form.xpath(".//*[self::input[@type='text'] or self::textarea][contains(@name, '.text')]")
    for number, box in enumerate(boxes):
        fill(box, f"typed{number}x")

    refusal = dom(form.post())
    refused = {place for reason in refusal.xpath("//@data-places") for place in reason.split()}
    assert not Record.objects.exists()
    kept = []
    for number, box in enumerate(boxes):
        if box.name.removesuffix(".text") in refused:
            fill(box, "")
        else:
            kept.append(f"typed{number}x")
    form.save()
    stored = str([record.document for record in Record.objects.all()])
    assert len(kept) > len(boxes) / 3
    assert [text for text in kept if text not in stored] == []


def test_defaults_fill_only_the_empty_fields(signed_in, book):
    form = Form.editing(signed_in, book["instance"])
    swaps = dom(form.post("/editor/defaults/video")).xpath("//*[@hx-swap-oob]")
    filled = {swap.get("hx-swap-oob").split("-")[1]: swap for swap in swaps}
    assert {"duration", "credits", "projection", "extent"} <= filled.keys()
    assert not {"content", "carrier", "language", "summary"} & filled.keys()
    assert filled["projection"].xpath(".//option[@selected]/@value") == [
        BIB.twoDimensionalProjectionCharacteristic
    ]


def test_a_moved_subject_keeps_its_place_and_the_rdf_its_shape(signed_in):
    subjects = ", ".join(f'[ a skos:Concept ; rdfs:label "{label}" ]' for label in ("Ants", "Beans", "Ponds"))
    work = load(f":work a bf:Work ; {title('Walden')} ; dcterms:subject {subjects} .")["work"]
    form = Form.editing(signed_in, work)
    row_of(form.showing("Ants")[0], outermost=True).addprevious(
        row_of(form.showing("Ponds")[0], outermost=True)
    )
    form.save()

    order = ["Ponds", "Ants", "Beans"]
    assert [box.value for box in Form.editing(signed_in, work).boxes("Subject")] == order
    assert dom(signed_in.get(work.get_absolute_url())).xpath("//dt[.='Subject']/../dd//bdi/text()") == order
    turtle = signed_in.get(f"{work.get_absolute_url()}.ttl").content
    assert ask(turtle, '?work dcterms:subject [ rdfs:label "Ponds" ], [ rdfs:label "Ants" ]')
    assert not ask(turtle, "?list rdf:first|vivo:rank ?any . ?list a skos:Concept")


@pytest.mark.parametrize(
    "clear", [lambda box: fill(box, " "), lambda box: row_of(box).drop_tree()], ids=["emptied", "removed"]
)
def test_a_cleared_note_leaves_no_empty_part(signed_in, book, clear):
    form = Form.editing(signed_in, book["item"])
    form.press("Add note", "Item")
    form.type("Note", "Foxed.", "Item")
    form.save()
    assert reloaded(book["item"]).description.root.values(BIB.isTargetOf)

    form = Form.editing(signed_in, book["item"])
    clear(form.showing("Foxed.")[0])
    form.save()
    assert reloaded(book["item"]).document == book["item"].document


def test_a_note_added_and_left_empty_changes_nothing(signed_in, book):
    form = Form.editing(signed_in, book["item"])
    for field in ("note", "custodial history", "barcode", "owner, donor or binder", "relationship"):
        form.press(f"Add {field}", "Item")
    form.save()
    assert reloaded(book["item"]).revision == 1


@pytest.mark.parametrize("tab", ["card", "bibliotek-o"])
def test_right_to_left_text_is_isolated_in_the_previews(signed_in, tab):
    work = load(f":work a bf:Work ; {title('كليلة ودمنة (1816)', 'ar')} .")["work"]
    preview = dom(Form.editing(signed_in, work).post("/editor/preview", tab=tab))
    holders = preview.xpath("//*[contains(text(), 'كليلة')]")
    assert holders
    assert {(each.tag, each.text) for each in holders} == {("bdi", "كليلة ودمنة (1816)")}


def test_a_title_that_starts_in_latin_letters_follows_its_language(signed_in):
    work = load(f":work a bf:Work ; {title('DNA והחיים', 'he')} .")["work"]
    [heading] = dom(signed_in.get(work.get_absolute_url())).xpath("//h1/bdi")
    assert (heading.get("dir"), heading.get("lang")) == ("rtl", "he")
    assert Form.editing(signed_in, work).boxes("Title")[0].get("dir") == "rtl"
    picture = dom(Form.editing(signed_in, work).post("/editor/preview", tab="graph"))
    assert set(picture.xpath("//text[contains(., 'DNA')]/@direction")) == {"rtl"}


def test_a_shared_part_outlives_the_place_where_it_was_laid_open(signed_in):
    work = load(
        f""":work a bf:Work ; {title("Walden")} ; dcterms:subject _:pond ; bib:covers _:pond .
        _:pond rdfs:label "Walden Pond" ."""
    )["work"]
    form = Form.editing(signed_in, work)
    row_of(form.showing("Walden Pond")[0], outermost=True).drop_tree()
    form.save()
    root = reloaded(work).description.root
    assert not root.values(DCTERMS.subject)
    assert root.nodes(BIB.covers)[0].literals(RDFS.label) == [Literal("Walden Pond")]
