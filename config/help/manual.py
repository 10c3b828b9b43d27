"""The manual in docs/: its files, its table of contents, and its Markdown rendered as HTML."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

FOLDER: Path = settings.PACKAGE_DIR / "docs"
INDEX = "index"
IMAGE_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}


@dataclass(frozen=True)
class ManualPage:
    title: str
    html: SafeString


@dataclass(frozen=True)
class ContentsLink:
    title: str
    url: str


@cache
def list_pages() -> dict[str, Path]:
    """Return each page's file by the page's name, such as `cataloguer/editor`."""
    return {path.relative_to(FOLDER).with_suffix("").as_posix(): path for path in FOLDER.rglob("*.md")}


@cache
def list_images() -> dict[str, Path]:
    """Return each image's file by its file name."""
    return {path.name: path for path in FOLDER.glob("images/*") if path.suffix in IMAGE_TYPES}


def get_page_url(name: str) -> str:
    return reverse("help:index") if name == INDEX else reverse("help:page", args=[name])


@cache
def get_page(name: str) -> ManualPage:
    """Read and render a page. Raise KeyError if the manual has none of this name."""
    return render_page(_read_page(name), name)


@cache
def get_contents() -> dict[str, list[ContentsLink]]:
    """Return the links under each second-level heading of the index, which is the table of contents."""
    contents: dict[str, list[ContentsLink]] = {}
    links: list[ContentsLink] = []
    for block, inline in pairwise(_parse(_read_page(INDEX), INDEX)):
        if block.type == "heading_open" and block.tag == "h2":
            links = contents.setdefault(_get_text(inline), [])
        for token, text in pairwise(inline.children or ()):
            if token.type == "link_open":
                links.append(ContentsLink(text.content, str(token.attrs["href"])))
    return contents


def render_page(markdown: str, name: str) -> ManualPage:
    """Render Markdown as the page `name`, to which its links are relative."""
    tokens = _parse(markdown, name)
    parser = _build_parser()
    title = next((text for _, text in _find_headings(tokens)), name)
    # The parser escapes any HTML in the Markdown.
    return ManualPage(title, mark_safe(parser.renderer.render(tokens, parser.options, {})))


def _read_page(name: str) -> str:
    return list_pages()[name].read_text(encoding="utf-8")


@cache
def _build_parser() -> "MarkdownIt":
    # Every command loads the URLconf, and so this module, but few processes render the manual.
    from markdown_it import MarkdownIt  # noqa: PLC0415

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    # A wide table scrolls, so the keyboard must be able to reach it.
    parser.add_render_rule(
        "table_open", lambda *_: '<div class="scroll" tabindex="0"><table class="listing">'
    )
    parser.add_render_rule("table_close", lambda *_: "</table></div>\n")
    return parser


def _parse(markdown: str, name: str) -> "list[Token]":
    """Parse a page, and adapt its tokens to the site."""
    tokens = _build_parser().parse(markdown)
    _add_anchors(tokens)
    for token in tokens:
        # A column's alignment is an inline style, which the Content-Security-Policy forbids.
        token.attrs.pop("style", None)
        if token.type == "fence":
            token.attrs["tabindex"] = 0
        if token.children:
            token.children = list(_rewrite_links(token.children, name))
    return tokens


def _find_headings(tokens: "list[Token]") -> "Iterator[tuple[Token, str]]":
    return ((token, _get_text(inline)) for token, inline in pairwise(tokens) if token.type == "heading_open")


def _get_text(inline: "Token") -> str:
    return "".join(child.content for child in inline.children or ())


def _add_anchors(tokens: "list[Token]") -> None:
    """Give each heading the id that GitHub gives it, so that one link works in both places."""
    seen: Counter[str] = Counter()
    for heading, text in _find_headings(tokens):
        anchor = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        heading.attrs["id"] = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def _rewrite_links(tokens: "list[Token]", name: str) -> "Iterator[Token]":
    """Point links and images at the site. A link to a file outside the manual leaves only its text."""
    url: str | None = None
    for token in tokens:
        if token.type == "image":
            token.attrs["src"] = _resolve_link(str(token.attrs["src"]), name) or ""
        elif token.type == "link_open":
            url = _resolve_link(str(token.attrs["href"]), name)
            token.attrs["href"] = url or ""
        if url or token.type not in {"link_open", "link_close"}:
            yield token


def _resolve_link(link: str, name: str) -> str | None:
    """Return the URL for a link on the page `name`, or None if it leads to a file that is not served."""
    parts = urlsplit(link)
    if parts.scheme or not parts.path:
        return link
    path = posixpath.normpath(posixpath.join(posixpath.dirname(name), parts.path))
    if (page := path.removesuffix(".md")) in list_pages():
        return get_page_url(page) + (f"#{parts.fragment}" if parts.fragment else "")
    if (image := path.removeprefix("images/")) in list_images():
        return reverse("help:image", args=[image])
    return None
