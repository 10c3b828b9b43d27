from playwright.sync_api import expect


def test_a_duplicate_is_warned_of_merged_and_the_merge_undone(page, sign_in, cataloguer, twins):
    survivor, loser = (twins[each].get_absolute_url() for each in ("instance", "instance2"))
    sign_in(page, cataloguer)

    page.goto("/new/book")
    box = page.get_by_role("textbox", name="ISBN").first
    box.fill("9780306406157")
    place = box.bounding_box()
    expect(page.get_by_text("Same ISBN 9780306406157")).to_have_count(2)
    expect(box).to_be_focused()
    assert box.bounding_box() == place

    page = page.context.new_page()
    page.goto(survivor)
    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="Merge with a duplicate").click()
    page.get_by_role("link", name="Preview the merge").click()
    page.get_by_role("link", name="Keep this one instead").click()
    expect(page.get_by_text("1 Item will move")).to_be_visible()
    page.get_by_role("button", name="Merge", exact=True).click()
    expect(page.get_by_role("link", name="818.3")).to_be_visible()
    undo = page.get_by_role("link", name="Undo the merge").get_attribute("href")

    page.goto(loser)
    expect(page).to_have_url(survivor)
    page.goto(undo)
    page.get_by_role("button", name="Undo the merge").click()
    expect(page.get_by_text("The merge was undone")).to_be_visible()
    expect(page).to_have_url(loser)
    page.goto(survivor)
    expect(page.get_by_role("link", name="818.3")).to_have_count(0)
