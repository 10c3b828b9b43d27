import pytest

from catalog.editor.form_parser import parse_form_verbatim
from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import InputFile, read_units
from catalog.models import Record
from catalog.profiles.active import get_active_profile
from tests.catalog.editor.lookup_form import LookupForm
from tests.catalog.forms import fill
from tests.catalog.lookups.replies import LC, SUBJECTS, loc, loc_hit, marc_lines
from tests.catalog.records import ask, load, reloaded, title
from vocab.builtin import builtin
from vocab.namespaces import DCTERMS, RDFS

TIDES = loc(loc_hit("subjects/sh1", "Tides", "150  $aTides"))
IMPORTED = f"650  #0$aTides$zMaine$xHistory$vMaps.$0{LC}subjects/sh9"


@pytest.fixture
def opened(signed_in, team):
    def opened(*lines):
        fields = "".join(f"={line}\n" for line in ["245  00$aCharts.", *lines]).replace("#", "\\")
        file = InputFile("one.mrk", f"=LDR  00000nam a2200000 i 4500\n{fields}".encode())
        store_units(list(read_units([file], builtin())), ImportRun(team, "A test"))
        return LookupForm.editing(signed_in, Record.objects.get(kind="work"))

    return opened


def line_of(form, text):
    return form.showing(text)[0].xpath("ancestor::div[@aria-label='Subdivision']")[0]


def test_a_subject_is_built_from_terms_that_are_looked_up_or_typed(opened, prompt, signed_in):
    prompt.on(SUBJECTS, TIDES, loc(loc_hit("subjects/sh2", "Maps", "185  $vMaps")))
    form = opened()
    form.press("Add subject")
    form.look_up("Subject", "tides", "LCSH")
    form.subdivide()
    form.type("Subdivision", "History")
    for kind, text in (("geographic", "Maine"), ("chronological", "19th century")):
        form.press(f"Add {kind} subdivision")
        form.type("Subdivision", text, nth=-1)
    form.press("Add form subdivision")
    form.look_up("Subdivision", "maps", "LCSH")
    page = form.save()
    assert marc_lines(signed_in, "6") == ["650  #0$aTides$xHistory$zMaine$y19th century$vMaps."]
    assert ask(
        signed_in.get(f"{page}.ttl?model=bibframe").content,
        f"""?work bf:subject [ a madsrdf:ComplexSubject ; bf:source <{LC}subjects> ;
            rdfs:label "Tides--History--Maine--19th century--Maps" ;
            madsrdf:componentList ( <{LC}subjects/sh1> [ a madsrdf:Topic ] [ a madsrdf:Geographic ]
                [ a madsrdf:Temporal ; madsrdf:authoritativeLabel "19th century" ] <{LC}subjects/sh2> ) ] .
        <{LC}subjects/sh2> a madsrdf:GenreForm""",
    )


def test_a_heading_typed_with_dashes_is_divided_and_can_be_given_a_source(opened, signed_in):
    form = opened()
    form.press("Add subject")
    form.pick("Subject", "Maine -- History--1775-1865", "Build from these subdivisions")
    form.type("Kind of main heading", "Geographic")
    form.press("Add source", "Work")
    form.type("Source", "LCSH", "Work")
    form.save()
    assert marc_lines(signed_in, "6") == ["651  #0$aMaine$xHistory$y1775-1865."]


def test_imported_headings_open_as_terms_and_save_unchanged(opened):
    form = opened(IMPORTED, "600  10$aQuill, Ada.$tTides$xCriticism, Textual.")
    assert [box.value for box in form.boxes("Subdivision")] == [
        "Maine",
        "History",
        "Maps",
        "Criticism, Textual",
    ]
    form.save()
    assert Record.objects.get(kind="work").revision == 1


def test_a_heading_with_no_label_saves_unchanged_and_its_terms_keep_their_numbers(signed_in):
    work = load(
        f""":work a bf:Work ; {title("Charts")} ; dcterms:subject [ madsrdf:componentList (
            [ a prov:Location ; rdfs:label "Maine" ; dcterms:identifier "m1" ]
            [ a bf:GenreForm ; rdfs:label "Maps" ] ) ] ."""
    )["work"]
    LookupForm.editing(signed_in, work).save()
    assert reloaded(work).revision == 1
    form = LookupForm.editing(signed_in, work)
    form.type("Subdivision", "Guidebooks")
    turtle = signed_in.get(f"{form.save()}.ttl").content
    assert ask(
        turtle,
        """[] rdfs:label "Maine--Guidebooks" ; madsrdf:componentList
            ( [ a madsrdf:Geographic ; dcterms:identifier "m1" ] [ a madsrdf:GenreForm ] )""",
    )


def test_moving_a_subdivision_makes_another_heading_without_the_old_authority(opened, signed_in):
    form = opened(IMPORTED)
    line_of(form, "Maine").addprevious(line_of(form, "History"))
    form.save()
    assert marc_lines(signed_in, "6") == ["650  #0$aTides$xHistory$zMaine$vMaps."]


def test_a_name_and_title_keeps_its_subfields_when_a_subdivision_changes_kind(opened, signed_in):
    form = opened("600  10$aQuill, Ada,$d1901-1980.$tTides$xIndexes.")
    form.type("Kind of subdivision", "Form")
    form.save()
    assert marc_lines(signed_in, "6") == ["600  10$aQuill, Ada,$d1901-1980.$tTides$vIndexes."]


@pytest.mark.parametrize(
    ("emptied", "left"), [(["History"], ["651  #0$aMaine."]), (["Maine", "History"], [])]
)
def test_emptied_lines_are_dropped(opened, signed_in, emptied, left):
    form = opened("651  #0$aMaine$xHistory.")
    for text in emptied:
        fill(form.showing(text)[0], "")
    form.save()
    assert marc_lines(signed_in, "6") == left


@pytest.mark.parametrize("line", [f"650  #0$aTides.$0{LC}subjects/sh1", "600  10$aQuill, Ada,$d1901-1980."])
def test_a_heading_that_gets_no_subdivision_after_all_is_as_it_was(opened, signed_in, line):
    form = opened(line)
    form.subdivide()
    form.save()
    assert marc_lines(signed_in, "6") == [line]


def test_a_picked_heading_with_subdivisions_can_be_extended(opened, prompt, signed_in):
    prompt.on(SUBJECTS, loc(loc_hit("subjects/sh3", "Maine--History", "151  $aMaine$xHistory")))
    form = opened()
    form.press("Add subject")
    form.look_up("Subject", "maine", "LCSH")
    form.press("Add form subdivision")
    form.type("Subdivision", "Sources", nth=-1)
    form.save()
    assert marc_lines(signed_in, "6") == ["651  #0$aMaine$xHistory$vSources."]


def test_a_draft_keeps_a_subdivision_that_was_only_typed(opened, rf):
    form = opened(IMPORTED)
    form.type("Subdivision", "Vermont")
    work, *_ = parse_form_verbatim(rf.post("/", form.data()).POST, get_active_profile(), builtin())
    assert work.description.root.nodes(DCTERMS.subject)[0].text(RDFS.label) == "Tides--Vermont--History--Maps"
