import re

from playwright.sync_api import expect

from tests.browser.test_cataloguing import box
from tests.catalog.records import load, reloaded, title
from vocab.namespaces import BIB, OA, RDF

CONTENTS = "".join(f"Chapter {number:04} on ponds -- " for number in range(2000))
ACTIVITIES = ", ".join(
    f'[ a bib:AuthorActivity ; vivo:rank "{n}"^^xsd:int ;'
    f' bib:hasAgent [ a foaf:Person ; foaf:name "Author {n}" ] ]'
    for n in range(1, 301)
)
LARGE = f"""
:work a bf:Work ; {title("Collected papers")} ; bib:hasActivity {ACTIVITIES} ;
    bib:isTargetOf [ oa:motivatedBy bib:specifyingContents ;
        oa:hasBody [ a oa:TextualBody ; rdf:value "{CONTENTS}" ] ] .
"""


def test_a_record_with_300_activities_and_a_long_note_opens_edits_and_saves(page, sign_in, cataloguer, team):
    work = load(LARGE, team)["work"]
    sign_in(page, cataloguer)
    page.goto(f"{work.get_absolute_url()}/edit")
    contributors = page.locator(".field[id$=-activity] > .values > .value")
    expect(contributors).to_have_count(300)

    with page.expect_response(re.compile("/editor/value")) as added:
        page.locator(".field[id$=-activity] > .add").click()
    assert added.value.request.method == "GET"
    assert len(added.value.request.url) < 300
    assert added.value.text().count('name="r') == 1
    assert "Author 1" not in added.value.text()
    expect(contributors).to_have_count(301)
    box(contributors.last, "Agent").fill("The last author")
    note = page.locator("textarea").filter(has_text="Chapter 0000")
    note.press("Control+End")
    note.press_sequentially("Fin")
    # Finding by role or text would make Playwright weigh each of 12,000 inputs, again and again.
    page.locator(".editor-bar .actions > [type=submit]").click()
    page.wait_for_url(f"**{work.get_absolute_url()}")

    thing = reloaded(work).description.root
    assert len(thing.nodes(BIB.hasActivity)) == 301
    [body] = thing.nodes(BIB.isTargetOf)[0].nodes(OA.hasBody)
    assert (len(CONTENTS), body.text(RDF.value)) == (50_000, f"{CONTENTS}Fin")
