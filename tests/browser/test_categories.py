from django.urls import reverse
from playwright.sync_api import expect

from .test_cataloguing import box, pick, save, sheet


def add_type(page, link, name, typed=(), chosen=()):
    page.get_by_role("link", name=link, exact=True).click()
    page.get_by_label("Name", exact=True).fill(name)
    for label, text in typed:
        page.get_by_label(label).fill(text)
    for label, text in chosen:
        page.get_by_label(label).select_option(label=text)
    page.get_by_role("button", name="Add type").click()
    return page.get_by_role("status")


def test_a_playaway_is_catalogued_under_local_categories_and_found_as_an_audio_chip(
    page, sign_in, administrator
):
    sign_in(page, administrator)
    page.goto(reverse("categories:list"))
    added = add_type(page, "Narrow Still image", "photograph", typed=[("Capture method", "photography")])
    expect(added).to_contain_text("Added “Photograph” under “Still image”")
    chip = [
        ("Intermediation tool", "Audio player"),
        ("Storage medium", "Chip"),
        ("Housing", "Not applicable"),
    ]
    expect(add_type(page, "Add a base carrier type", "audio chip", chosen=chip)).to_contain_text("Audio chip")
    added = add_type(page, "Narrow Audio chip", "Playaway", typed=[("Intermediation tool", "Playaway")])
    expect(added).to_contain_text("Added “Playaway” under “Audio chip”")

    page.goto("/new/sound")
    work, instance = sheet(page, "Work"), sheet(page, "Instance")
    box(work, "Title").fill("Treasure Island")
    pick(box(work, "Content type"), "text", "Text RDA content type")
    expect(instance.locator(".fit")).to_contain_text("“Text” is seen, which does not fit")
    pick(box(work, "Content type"), "spoken", "Spoken word RDA content type")
    expect(instance.locator(".fit")).to_be_empty()
    instance.get_by_role("button", name="Remove carrier type").click()

    instance.get_by_text("Help me find the carrier type").press("Enter")
    expect(instance.get_by_text("50 types fit")).to_be_visible()
    page.keyboard.press("Tab")
    page.keyboard.type("A sound")
    page.keyboard.press("Tab")
    page.keyboard.type("A mem")
    expect(instance.locator(".finder li bdi")).to_have_text(["Audio chip", "Playaway"])
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(instance.locator(".derived")).to_have_text("Carrier type: Playaway · Media type: Audio")
    expect(box(instance, "Carrier type")).to_be_focused()
    save(page)

    page.get_by_label("Search the catalog").fill("audio chip")
    page.keyboard.press("Enter")
    page.locator(".card.instance", has_text="Playaway").get_by_role("link", name="Treasure Island").click()
    expect(page.locator("dt:text-is('Carrier type') + dd")).to_have_text("Playaway")
    expect(page.locator("dt:text-is('Media type') + dd")).to_have_text("Audio")

    page.goto(reverse("categories:list"))
    page.get_by_role("link", name="Audio chip", exact=True).click()
    expect(page).to_have_url("/vocab/local/AudioChip")
    expect(page.get_by_role("link", name="Treasure Island")).to_be_visible()
