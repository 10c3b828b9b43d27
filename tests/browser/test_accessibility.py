from axe_playwright_python.sync_playwright import Axe

from catalog import store
from catalog.description import Literal
from tests.browser.test_cataloguing import box, sheet
from tests.catalog.records import BOOK, load, reloaded
from tests.catalog.store.test_store import change
from tests.site.routes import routes
from vocab.namespaces import BF

WCAG_22_AA = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
# Only colours differ in the dark.
COLOURS = {"type": "rule", "values": ["color-contrast", "link-in-text-block"]}


def violations(page, within="html"):
    found = []
    if not page.evaluate("() => 'axe' in window"):
        page.evaluate(Axe().axe_script)
    for scheme, rules in (("light", WCAG_22_AA), ("dark", COLOURS)):
        page.emulate_media(color_scheme=scheme)
        options = {"runOnly": rules, "resultTypes": ["violations"], "preload": False}
        found += [
            f"{page.url} ({scheme}): {rule['id']} at {node['target']}: {node['failureSummary']}"
            for rule in page.evaluate(
                "async (given) => (await axe.run(...given)).violations", [within, options]
            )
            for node in rule["nodes"][:2]
        ]
    return found


def test_no_page_breaks_wcag_22_aa_in_the_light_or_the_dark(page, sign_in, administrator, things):
    pages = {route.path: route.who for route in routes(things) if route.how == "page"} | {
        "/nowhere": "nobody"
    }
    page.goto("/accounts/sign-in")
    found = violations(page)
    sign_in(page, administrator)
    for path, who in pages.items():
        response = page.goto(path)
        assert response.headers["content-type"].startswith("text/html"), path
        assert response.ok != (who == "nobody"), path
        page.wait_for_function("() => !document.querySelector('.htmx-request')")
        found += violations(page)
    assert not found, "\n".join(found)


def test_nor_does_the_editor_in_use(page, sign_in, cataloguer, team):
    work = load(BOOK, team)["work"]
    sign_in(page, cataloguer)
    page.goto("/new/book")
    found = []
    page.keyboard.press("Control+s")
    page.get_by_role("alert").wait_for()
    box(sheet(page, "Instance"), "ISBN").fill("0306406152")
    page.locator("#duplicates", has_text="Walden").wait_for(state="attached")
    page.get_by_role("combobox", name="Language", exact=True).fill("eng")
    page.get_by_role("option", name="English").first.wait_for()
    found += violations(page)
    for chord in ("Control+/", "Control+k", "Control+e"):
        page.keyboard.press(chord)
        found += violations(page, "dialog[open]")
        page.keyboard.press("Escape")
    for tab in page.locator(".preview .tabs label").all()[1:]:
        with page.expect_response("**/editor/preview"):
            tab.click()
        found += violations(page, "#preview")

    [work] = store.save([change(work)], by=cataloguer)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{work.get_absolute_url()}/edit")
    page.locator("[value='A prize'], textarea:has-text('A prize')").last.fill("Mine")
    theirs = change(reloaded(work))
    theirs.description.root.set(BF.awards, [Literal("Theirs")])
    store.save([theirs], by=cataloguer)
    page.keyboard.press("Control+s")
    page.locator(".clash").wait_for()
    found += violations(page, ".editor-bar")
    assert not found, "\n".join(found)
