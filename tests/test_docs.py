"""The README and the manual, as files read on GitHub."""

import re
from pathlib import Path

CHECKOUT = Path(__file__).parent.parent
PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/**/*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """Return the anchors that GitHub makes from the page's headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_relative_link_and_anchor_resolves():
    links = [(link, page) for page in PAGES for link in re.findall(r"\]\((?!\w+:)([^)]+)\)", prose(page))]
    assert links
    assert [f"{page.name}: {link}" for link, page in links if not resolves(link, page)] == []


def linked_files(page):
    return {(page.parent / path).resolve() for path in re.findall(r"\]\((?!\w+:)([^)#]+)", prose(page))}


def test_the_index_and_the_readme_list_every_page():
    readme, *manual = (page.resolve() for page in PAGES)
    index = readme.parent / "docs/index.md"
    assert set(manual) - linked_files(index) == {index}
    assert set(manual) - linked_files(readme) == set()


def test_every_image_is_used_and_described():
    used = set().union(*map(linked_files, PAGES))
    assert {image.resolve() for image in CHECKOUT.glob("docs/images/*")} - used == set()
    assert [page.name for page in PAGES if "![]" in prose(page)] == []


def test_every_source_path_that_a_page_names_exists():
    folders = "accounts|benchmarks|catalog|config|docs|pressmark|static|templates|tests|vocab"
    paths = {path for page in PAGES for path in re.findall(rf"`((?:{folders})/[\w./-]*)`", prose(page))}
    assert "catalog/store/save_service.py" in paths
    assert sorted(path for path in paths if not (CHECKOUT / path).exists()) == []
