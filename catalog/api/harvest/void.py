"""The VoID description of the catalog: what it contains, and the ways to get it."""

from urllib.parse import urlsplit

from django.conf import settings
from django.core.cache import cache
from django.db.models import Count
from django.urls import reverse

from catalog.description import Description, Kind, Literal, Node, describe
from catalog.description.dates import build_timestamp
from catalog.models import Record
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, PROV, RDAU, RDFS, VIVO, XSD, Namespace

VOID = Namespace("http://rdfs.org/ns/void#")
_FORMATS = Namespace("http://www.w3.org/ns/formats/")
_SYNTAXES = ("Turtle", "JSON-LD", "RDF_XML", "N-Triples")
_VOCABULARIES = (BIB, BF, DCTERMS, FOAF, OA, PROV, RDAU, VIVO)
_SERVICES = {
    "harvest:changes": ("Change feed", "https://emm-spec.org/1.0/"),
    "harvest:oai": ("OAI-PMH", "http://www.openarchives.org/OAI/2.0/"),
}
_COUNTS_CACHE_KEY = "harvest.counts"


def catalog_name() -> str:
    return f"Pressmark catalog at {urlsplit(settings.BASE_URL).netloc}"


def count_records() -> dict[Kind, int]:
    """Count the live records by kind. That reads every row, so it is cached a second per thousand records."""
    if (found := cache.get(_COUNTS_CACHE_KEY)) is None:
        found = dict(Record.objects.live().order_by().values_list("kind").annotate(Count("pk")))
        cache.set(_COUNTS_CACHE_KEY, found, timeout=sum(found.values()) // 1000)
    return {kind: found.get(kind, 0) for kind in Kind}


def build_description() -> Description:
    base, held = settings.BASE_URL, count_records()
    address = base + reverse("harvest:void")
    dataset = describe(VOID.Dataset, id=f"{address}#catalog")
    dataset.add(DCTERMS.title, Literal(catalog_name(), "en"))
    dataset.add(FOAF.homepage, Node(f"{base}/"))
    dataset.add(VOID.uriSpace, Literal(f"{base}/"))
    dataset.add(VOID.sparqlEndpoint, Node(base + reverse("sparql:query")))
    dataset.add(VOID.feature, *(Node(_FORMATS[each]) for each in _SYNTAXES))
    dataset.add(VOID.vocabulary, *(Node(str(each).removesuffix("#")) for each in _VOCABULARIES))
    dataset.add(VOID.entities, _integer(sum(held.values())))
    for kind, count in held.items():
        partition = Node(f"{address}#{kind.plural}").add(VOID["class"], Node(kind.rdf_class))
        dataset.add(VOID.classPartition, partition.add(VOID.entities, _integer(count)))
    for route, (label, standard) in _SERVICES.items():
        service = Node(base + reverse(route)).add(RDFS.label, Literal(label, "en"))
        dataset.add(RDFS.seeAlso, service.add(DCTERMS.conformsTo, Node(standard)))
    records = Record.objects.only("kind", "modified")
    if example := records.live().first():
        dataset.add(VOID.exampleResource, Node(base + example.iri))
    if latest := records.order_by("modified").last():
        dataset.add(DCTERMS.modified, build_timestamp(latest.modified))
    return Description(describe(VOID.DatasetDescription, id=address).add(FOAF.primaryTopic, dataset))


def _integer(number: int) -> Literal:
    return Literal(str(number), datatype=XSD.integer)
