"""Awkward text, and reading any answer with a real parser to see whether it stayed text."""

import csv
import io
import json
import re
from urllib.parse import urlsplit

import lxml.html
import pymarc
import pyoxigraph as ox
from django.conf import settings
from lxml import etree

MARKUP = '"\'><x-y x-z="1"></script></textarea></title>]]>&lt;{{7}}%s\\'
AWKWARD = f"=Zq{MARKUP}\r\nX-Z: 1\r\n=999  \\\\$aX\x1d\x1e\x1f\x1b\ufffe\u2028 end"
# Django's forms refuse a NUL, so text with one would test nothing further.
WORST = f"{AWKWARD}\x00"
LINKS = ("javascript:alert('Zq')", "data:text/html,Zq")

_ADDRESSES = {"href", "src", "action", "formaction", "hx-get", "hx-post", "xlink:href"}
_HARMLESS = re.compile(r"(?:https?://|/(?![/\\])|[?#]|[^:/\\]*$)", re.IGNORECASE)


def text_in(response):
    """All that a reader of this answer would get. Raises if something else was made of any text."""
    # No worker and no triple store is running.
    assert response.status_code < 500 or response.status_code == 503, response.status_code
    assert "default-src 'self'" in response.get("Content-Security-Policy", ""), "no policy"
    for name, value in response.items():
        assert value.isprintable(), name
        assert "<x-y" not in value, name
        assert name not in {"Location", "HX-Redirect"} or _is_on_this_site(value), value
    body = response.body if hasattr(response, "body") else response.getvalue()
    media_type = response.get("Content-Type", "").partition(";")[0]
    return _READERS[media_type](body) if body else ""


def _is_on_this_site(address):
    return address.startswith(f"{settings.BASE_URL}/") or urlsplit(address)[:2] == ("", "")


def _html(body):
    text = []
    for element in lxml.html.document_fromstring(b'<meta charset="utf-8">' + body).iter(etree.Element):
        assert element.tag not in {"x-y", "style"}, f"<{element.tag}>"
        if element.tag == "script" and not element.get("src"):
            assert element.get("type") == "application/ld+json", "an inline script"
            _rdf(ox.RdfFormat.JSON_LD)(element.text)
        for name, value in element.items():
            assert not re.match(r"x-z|style$|on|(data-)?hx-on", name), f"<{element.tag} {name}>"
            assert name not in _ADDRESSES or _HARMLESS.match(value) or element.get("rel") == "icon", value
        text += [element.text, element.tail, element.get("value")]
    return " ".join(filter(None, text))


def _xml(body):
    root = etree.fromstring(body)
    assert not root.xpath("//*[local-name()='x-y'] | //@x-z | //*[@tag='999']"), "an element"
    return " ".join(root.itertext())


def _rdf(syntax):
    return lambda body: " ".join(getattr(each.object, "value", "") for each in ox.parse(body, syntax))


def _json(body):
    texts = []
    json.loads(body, object_pairs_hook=lambda pairs: texts.extend(str(value) for _, value in pairs))
    return " ".join(texts)


def _marc(body):
    records = list(pymarc.MARCReader(body))
    assert None not in records, "a broken record"
    assert body.count(b"\x1d") == len(records), "a record's end"
    assert body.count(b"\x1e") == sum(len(each.fields) + 1 for each in records), "a field's end"
    return " ".join(field.value() for record in records for field in record.fields)


def _plain(body):
    assert not re.search(rb"^=999", body, re.MULTILINE) or not body.startswith(b"=LDR"), "a field"
    return body.decode().replace("{bsol}", "\\").replace("{lcub}", "{").replace("{rcub}", "}")


def _table(delimiter):
    def read(body):
        rows = csv.reader(io.StringIO(body.decode("utf-8-sig"), newline=""), delimiter=delimiter)
        cells = [cell for row in rows for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))], "a formula"
        return " ".join(cells)

    return read


_READERS = {
    "text/html": _html,
    "text/plain": _plain,
    "text/csv": _table(","),
    "text/tab-separated-values": _table("\t"),
    "text/turtle": _rdf(ox.RdfFormat.TURTLE),
    "application/n-triples": _rdf(ox.RdfFormat.N_TRIPLES),
    "application/rdf+xml": _rdf(ox.RdfFormat.RDF_XML),
    "application/marc": _marc,
    **dict.fromkeys(["text/xml", "application/xml", "application/marcxml+xml", "image/svg+xml"], _xml),
    **{
        f"application/{each}json": _json
        for each in ("", "ld+", "problem+", "marc+", "activity+", "vnd.oai.openapi+")
    },
}


def forms_on(response):
    """Those that post, unless it is each button that says where to."""
    return lxml.html.fromstring(response.text).xpath(
        "//main//form[@method='post'][.//button[not(@formaction)]]"
    )


class Findings(list):
    """Gathers faults, so that one run shows them all."""

    def read(self, response, where=""):
        try:
            return text_in(response)
        except (AssertionError, SyntaxError, ValueError) as fault:
            cause = response.exc_info[1] if response.exc_info else fault
            asked = response.wsgi_request
            self.append(f"{asked.method} {asked.get_full_path()[:70]} {where}: {cause!r:.200}")
            return ""

    def settle(self):
        assert not self, "\n".join(dict.fromkeys(self))
