"""Test support: a minimal OAI-PMH harvester, and record changes for it to find."""

from lxml import etree

from catalog import store
from catalog.description import Literal
from catalog.store import merges
from tests.catalog.records import load, reloaded, title
from vocab.namespaces import BF

NAMESPACES = {
    "o": "http://www.openarchives.org/OAI/2.0/",
    "m": "http://www.loc.gov/MARC21/slim",
    "dc": "http://purl.org/dc/elements/1.1/",
    "s": "http://www.sitemaps.org/schemas/sitemap/0.9",
}


def xml(response):
    """A function from an XPath to what it finds."""
    assert (response.status_code, response["Content-Type"]) == (200, "text/xml; charset=utf-8")
    return etree.XPathEvaluator(etree.fromstring(response.content), namespaces=NAMESPACES)


def oai(client, query):
    return xml(client.get(f"/oai?{query}"))


def ids_in(page, condition=""):
    return [each.rpartition(":")[2] for each in page(f"//o:header{condition}/o:identifier/text()")]


def pages(client, query="", verb="ListIdentifiers"):
    page = oai(client, f"verb={verb}&metadataPrefix=marcxml&{query}")
    yield page
    while token := page("string(//o:resumptionToken)"):
        yield (page := oai(client, f"verb={verb}&resumptionToken={token}"))


def harvested(client, query="", verb="ListIdentifiers"):
    return [each for page in pages(client, query, verb) for each in ids_in(page)]


def shelf(count, team):
    turtle = "".join(f":i{n} a bf:Instance ; {title(f'Volume {n}')} .\n" for n in range(count))
    records = load(turtle, team)
    return [records[f"i{n}"] for n in range(count)]


def edit(record, by, predicate=BF.awards, value=None):
    record = reloaded(record)
    description = record.fresh_description()
    description.root.set(predicate, [value or Literal(f"Prize {record.revision}")])
    store.save([store.Change(record.id, record.type, description, record.revision)], by=by)


def delete(record, by):
    store.delete(reloaded(record), reloaded(record).revision, by=by)


def merge(loser, survivor, by):
    return merges.merge(loser, survivor, (reloaded(loser).revision, reloaded(survivor).revision), by=by)
