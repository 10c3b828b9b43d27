"""In a browser, against sources that answer only when the test lets them."""

import queue
import threading

import pytest
from playwright.sync_api import expect

from catalog.models import Record
from tests.catalog.lookups.replay import Reply
from tests.catalog.lookups.replies import NAMES, fast, loc, loc_hit, wikidata


@pytest.fixture
def agent(page, sign_in, cataloguer, book, services):
    sign_in(page, cataloguer)
    page.goto(f"{book['work'].get_absolute_url()}/edit")
    return page.get_by_role("combobox", name="Agent", exact=True).first


def names(label, **how):
    return loc(loc_hit(f"names/n{len(label)}", label, f"1001 $a{label}"), **how)


def test_typing_fast_into_a_slow_lookup_shows_only_the_latest_answer(page, agent, services, settings):
    stale = threading.Event()
    earlier, latest = names("Quayle, Bo", gate=stale), names("Quill, Ada")
    services.on(NAMES, lambda request: latest if request.query["q"] == "quill" else earlier)
    services.on("/wikidata", Reply(delay=60))
    services.on("/fast", Reply("<html>", 429, {"Retry-After": "600"}))
    settings.LOOKUP_SECONDS = 2.0

    def group(name):
        return page.get_by_role("group", name=name, exact=True)

    agent.fill("qu")
    expect(group("FAST")).to_contain_text("FAST is limiting requests")
    agent.press_sequentially("ill")
    expect(group("LC Names")).to_contain_text("Quill, Ada")
    stale.set()
    expect(group("Wikidata")).to_contain_text("Wikidata did not answer within 2 seconds")
    expect(page.get_by_role("listbox")).not_to_contain_text("Quayle")
    expect(page.get_by_role("listbox")).not_to_contain_text("Nothing")

    services.on("/wikidata", wikidata("Q1", "Ada Quill"))
    group("Wikidata").get_by_role("option", name="Try again").click()
    expect(group("Wikidata")).to_contain_text("Ada Quill")


def test_a_late_answer_leaves_the_selection_alone_and_holds_up_no_save(page, agent, services):
    late = threading.Event()
    services.on(NAMES, names("Quill, Ada", gate=late))
    services.on("/wikidata", Reply(delay=60))
    services.on("/fast", fast(5, "Quill, Bo", 100))
    agent.fill("quill")
    expect(page.get_by_role("option", name="Quill, Bo")).to_be_visible()
    agent.press("ArrowUp")
    late.set()
    expect(page.get_by_role("option", name="Quill, Ada")).to_be_visible()
    expect(page.get_by_role("listbox").get_by_role("option", selected=True)).to_contain_text("Quill, Bo")
    agent.press("Enter")
    expect(page.get_by_text("New Agent")).to_be_visible()
    with page.expect_navigation():
        page.get_by_role("button", name="Save", exact=True).click()
    assert [each.label for each in Record.objects.filter(label__startswith="Quill")] == ["Quill, Bo"]


def test_enter_picks_nothing_from_an_answer_to_earlier_text(page, agent):
    held = queue.SimpleQueue()
    page.route("**/editor/suggest*", lambda route, _: held.put(route))
    with page.expect_request("**/editor/suggest*"):
        agent.fill("thor")
    # As between a keystroke and the request that it leads to.
    agent.evaluate("box => box.value = 'thorn'")
    arrived = agent.evaluate_handle(
        "box => ({done: new Promise(done => box.addEventListener('htmx:afterRequest', done))})"
    )
    held.get_nowait().continue_()
    arrived.evaluate("each => each.done.then(() => null)")
    agent.press("Enter")
    expect(agent).to_have_attribute("aria-expanded", "false")
    expect(page.get_by_role("option", name="Thoreau", include_hidden=True)).to_have_count(0)
