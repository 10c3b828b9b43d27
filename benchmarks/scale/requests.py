"""The requests that are timed. Each is for a record or a word that has not been asked for before."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http.client import HTTPConnection
from urllib.parse import urlencode

import lxml.html

_FACET = re.compile(r"content=|carrier=")
_CSRF = "c" * 32


@dataclass
class Visitor:
    """One connection to one catalog."""

    port: int
    sample: dict
    seconds: float = 0
    """That the last request took."""
    _connection: HTTPConnection = field(init=False)

    def __post_init__(self) -> None:
        self._connection = HTTPConnection("127.0.0.1", self.port)

    def fetch(
        self, path: str, form: list[tuple[str, str]] | None = None, *, signed_in: bool = False
    ) -> bytes:
        headers = {"Cookie": f"sessionid={self.sample['session']}; csrftoken={_CSRF}"} if signed_in else {}
        if form:
            headers |= {"Content-Type": "application/x-www-form-urlencoded", "HX-Request": "true"}
        body = form and urlencode(form).encode()
        start = time.perf_counter()
        self._connection.request("POST" if form else "GET", path, body, headers)
        response = self._connection.getresponse()
        data = response.read()
        self.seconds = time.perf_counter() - start
        if response.status != 200:
            raise RuntimeError(f"{path} answered {response.status}: {data[:500]!r}")
        return data

    def next_id(self, kind: str) -> str:
        return self.sample[kind].pop()[0]

    def next_path(self) -> str:
        """A Work or an Instance, by turns."""
        kind = max(("work", "instance"), key=lambda each: len(self.sample[each]))
        return f"/{kind}s/{self.next_id(kind)}"

    def next_words(self, kind: str, count: int) -> str:
        while not (found := re.findall(r"\w{4,}", self.sample[kind].pop()[1])):
            pass
        return " ".join(found[:count])

    def page(self, path: str, *, signed_in: bool = False) -> lxml.html.HtmlElement:
        return lxml.html.fromstring(self.fetch(path, signed_in=signed_in).decode())


def _open_editor(visitor: Visitor) -> lxml.html.HtmlElement:
    return visitor.page(f"/instances/{visitor.next_id('instance')}/edit", signed_in=True)


def _save(visitor: Visitor) -> None:
    """With a word added to the Instance's title."""
    form = _open_editor(visitor).get_element_by_id("editor")
    title = form.xpath(
        ".//section[@aria-label='Instance']//*[self::input or self::textarea][contains(@name, '.text')]"
    )
    title[0].value += " revised"
    visitor.fetch(form.get("hx-post"), form.form_values(), signed_in=True)


def _search(visitor: Visitor, words: str) -> None:
    visitor.fetch(f"/search?{urlencode({'q': words})}")


def _narrowed_search(visitor: Visitor) -> None:
    facets: list[str] = []
    # A word whose results are all of one type, or that is only a fragment, offers no such facet.
    while not facets:
        page = visitor.page(f"/search?{urlencode({'q': visitor.next_words('work', 1)})}")
        facets = list(filter(_FACET.search, page.xpath("//a/@href")))
    visitor.fetch(f"/search{facets[0]}")


def _suggest_agent(visitor: Visitor) -> None:
    asked = {"field": "Activity.agent", "holder": "k1", "text": visitor.next_words("agent", 1)[:5]}
    visitor.fetch(f"/editor/suggest?{urlencode(asked)}", signed_in=True)


@dataclass(frozen=True)
class Visit:
    """Its last request is the one that counts."""

    make: Callable[[Visitor], object]
    most: int
    """Times the bare view."""
    growth: float = 1.5


BARE = "The bare view"
VISITS = {
    BARE: Visit(lambda v: v.fetch(f"/bare/{v.next_id('instance')}"), 1),
    "A record as RDF": Visit(lambda v: v.fetch(f"{v.next_path()}.ttl"), 3),
    "A record's page": Visit(lambda v: v.fetch(v.next_path()), 8),
    "Typeahead: search": Visit(
        lambda v: v.fetch(f"/search/suggest?{urlencode({'q': v.next_words('work', 1)[:5]})}"), 8
    ),
    "Typeahead: an Agent": Visit(_suggest_agent, 8),
    "A form fragment": Visit(
        lambda v: v.fetch("/editor/value?field=Work.activity&holder=k1", signed_in=True), 8
    ),
    "Opening the editor": Visit(_open_editor, 25),
    "A save": Visit(_save, 25),
    "Search: two words, with facets": Visit(lambda v: _search(v, v.next_words("work", 2)), 25, 3),
    "Search: one word, narrowed by a facet": Visit(_narrowed_search, 25, 3),
    "Search: “the”": Visit(lambda v: _search(v, "the"), 25, 3),
}
