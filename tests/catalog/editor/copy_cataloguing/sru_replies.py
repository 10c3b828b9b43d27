"""SRU replies, and the pages that show them."""

from urllib.parse import urlencode

from catalog.crosswalks.marc.formats import FORMATS
from catalog.crosswalks.marc.record import DataField
from tests.catalog.forms import Form, dom
from tests.catalog.lookups.replay import Reply
from tests.catalog.marc_files import marc_book, note

SRU_1 = "http://www.loc.gov/zing/srw/"
SRU_2 = "http://docs.oasis-open.org/ns/search-ws/sruResponse"
ISBN = "9780306406157"
QUILL = "http://id.loc.gov/rwo/agents/n00000001"


def harbor_book(number=1, edition="First edition.", *more, isbn=ISBN):
    record = marc_book(
        number,
        "Harbor lights",
        DataField("250", "  ", [("a", edition)]),
        DataField("264", " 1", [("a", "Portland :"), ("b", "Tide Press,"), ("c", "2026.")]),
        DataField("300", "  ", [("a", "212 pages ;"), ("c", "24 cm")]),
        note("Maps on lining papers."),
        *more,
    )
    record.fields[2:2] = [
        DataField("020", "  ", [("a", isbn)]),
        DataField("100", "1 ", [("a", "Quill, Ada,"), ("e", "author."), ("1", QUILL)]),
    ]
    return record


def diagnostic(code, message=""):
    said = f"<message>{message}</message>" if message else ""
    uri = f"<uri>info:srw/diagnostic/1/{code}</uri>"
    return f'<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">{uri}{said}</diagnostic>'


def found(*records, total=None, diagnostics="", namespace=SRU_1):
    """A record may be given as the text of its recordData."""
    texts = (each if isinstance(each, str) else FORMATS["xml"].write(each, []).decode() for each in records)
    listed = "".join(f"<s:record><s:recordData>{each}</s:recordData></s:record>" for each in texts)
    return Reply(
        f'<s:searchRetrieveResponse xmlns:s="{namespace}">'
        f"<s:numberOfRecords>{len(records) if total is None else total}</s:numberOfRecords>"
        f"<s:records>{listed}</s:records><s:diagnostics>{diagnostics}</s:diagnostics>"
        "</s:searchRetrieveResponse>"
    )


def search(client, typed=ISBN, **more):
    return dom(client.get(f"/copy?{urlencode({'q': typed, **more})}"))


def said(page):
    return " ".join(page.get_element_by_id("main").text_content().split())


def previews(page):
    return page.xpath("//*[@class='card-name']/a/@href")


def opened(client, preview, button="Open in the editor"):
    [link] = dom(client.get(preview)).xpath("//a[starts-with(., $text)]/@href", text=button)
    return Form(client, link)
