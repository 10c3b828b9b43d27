"""The manual as the site serves it, under /help."""

import pytest
from lxml import html

from config.help import manual
from config.help.topics import PAGE_BY_ROUTE
from tests.site.routes import route_names


def fetch(client, url):
    return html.fromstring(client.get(url).text)


def render(markdown, name="cataloguer/editor"):
    return html.fragment_fromstring(manual.render_page(markdown, name).html, create_parent=True)


def test_every_link_anchor_and_image_works_without_a_database(client):
    pages = {url: fetch(client, url) for url in map(manual.get_page_url, manual.list_pages())}
    broken = []
    for url, page in pages.items():
        for link in page.xpath("//main//a/@href[not(starts-with(., 'http'))]"):
            path, _, anchor = link.partition("#")
            target = pages.get(path or url)
            if target is None or (anchor and anchor not in target.xpath("//@id")):
                broken.append(f"{url}: {link}")
        assert len(ids := page.xpath("//@id")) == len(set(ids)), url
    assert broken == []
    assert {source for page in pages.values() for source in page.xpath("//img/@src")} == {
        f"/help/images/{name}" for name in manual.list_images()
    }


def test_the_navigation_is_by_reader_and_marks_the_current_page(client):
    page = fetch(client, "/help/administrator/backups")
    [navigation] = page.xpath("//nav[@aria-label='Manual']")
    assert page.findtext(".//title") == "Backups and upgrades · Pressmark"
    assert navigation.xpath("h2/text()")[:3] == ["For cataloguers", "For administrators", "For programmers"]
    assert navigation.xpath(".//a[@aria-current]/text()") == ["Backups and upgrades"]
    assert set(navigation.xpath(".//@href")) == set(map(manual.get_page_url, manual.list_pages()))


@pytest.mark.parametrize("url", ["/help", "/help/"])
def test_the_index_is_at_help(client, url):
    assert fetch(client, url).findtext(".//h1") == "Pressmark manual"


@pytest.mark.parametrize(
    ("name", "media_type"), [("editor.png", "image/png"), ("model.svg", "image/svg+xml")]
)
def test_an_image_is_served_as_it_is(client, name, media_type):
    response = client.get(f"/help/images/{name}")
    assert response["Content-Type"] == media_type
    assert response.content == (manual.FOLDER / "images" / name).read_bytes()


@pytest.mark.parametrize(
    "path",
    [
        "nowhere",
        "cataloguer",
        "glossary.md",
        "screenshots.py",
        "images/",
        "images/nowhere.png",
        "images/../screenshots.py",
        "../README",
        "cataloguer/../glossary",
        "glossary%00",
    ],
)
def test_nothing_but_a_page_or_an_image_is_served(client, path):
    assert client.get(f"/help/{path}").status_code == 404


@pytest.mark.parametrize(
    ("link", "url"),
    [
        ("search.md#limits", "/help/cataloguer/search#limits"),
        ("../index.md", "/help"),
        ("../images/model.svg", "/help/images/model.svg"),
        ("#keys", "#keys"),
        ("https://example.org/a.md", "https://example.org/a.md"),
    ],
)
def test_a_link_written_for_github_works_in_the_site(link, url):
    assert render(f"[text]({link})").xpath("//a/@href") == [url]


def test_a_link_to_a_file_outside_the_manual_leaves_its_text():
    page = render("[The licence](../../LICENSE) and [search](search.md)")
    assert page.text_content().strip() == "The licence and search"
    assert page.xpath("//a/text()") == ["search"]


def test_headings_get_githubs_anchors():
    page = render("# RDA/RDF\n## Options of `serve`\n## Limits\n## Limits")
    assert page.xpath("//@id") == ["rdardf", "options-of-serve", "limits", "limits-1"]


def test_markdown_makes_no_script_or_inline_style():
    page = render("<script>1</script>\n\n| Count |\n| ---: |\n| 1 |")
    assert page.xpath("//td/text()") == ["1"]
    assert page.xpath("//script | //@style") == []


def test_each_topic_joins_a_route_to_a_page():
    names = route_names()
    namespaces = {name.partition(":")[0] + ":" for name in names if ":" in name}
    assert set(PAGE_BY_ROUTE) - names - namespaces == set()
    assert set(PAGE_BY_ROUTE.values()) - set(manual.list_pages()) == set()


@pytest.mark.parametrize(
    ("url", "help_url"),
    [
        ("/search", "/help/cataloguer/search"),
        ("/new/book", "/help/cataloguer/editor"),
        ("/new", "/help/cataloguer/first-book"),
        ("/", "/help"),
        ("/nowhere", "/help"),
    ],
)
def test_a_page_links_to_its_topic(client, cataloguer, url, help_url):
    client.force_login(cataloguer)
    assert fetch(client, url).xpath("//nav[@aria-label='Site']/a[.='Help']/@href") == [help_url]
