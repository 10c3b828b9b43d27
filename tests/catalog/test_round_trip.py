import pyoxigraph as ox
import pytest
from django.conf import settings
from django.core.management import call_command
from hypothesis import HealthCheck, given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from catalog import store
from catalog.description import SUBJECT, Description, Kind, Literal, Node
from catalog.description.document import to_document
from catalog.description.iris import IriResolver
from catalog.description.kinds import mint_id
from catalog.description.normalisers import normalise_copy, prune_empty_parts
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.editor import submissions
from catalog.models import Record, Revision
from catalog.profiles.active import get_active_profile
from vocab import cache
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, RDF, XSD

from .forms import Form, dom
from .records import canonical_triples, reloaded
from .strategies import descriptions

pytestmark = pytest.mark.slow


def stored(description, kind, team):
    [record] = store.load([store.Change(mint_id(), kind, description)], team=team, reason="A test")
    return reloaded(record)


def expected_triples(record):
    """Straight from the stored document, with none of the writers' code."""
    site = IriResolver(settings.BASE_URL, record.get_absolute_url())

    def term(value):
        if isinstance(value, str):
            return ox.BlankNode(value[2:]) if value.startswith("_:") else ox.NamedNode(site.absolute(value))
        if "language" in value:
            return ox.Literal(value["text"], language=value["language"])
        return ox.Literal(value["text"], datatype=ox.NamedNode(value.get("datatype", XSD.string)))

    page = {
        FOAF.primaryTopic: [SUBJECT],
        DCTERMS.created: [{"text": f"{record.created:%Y-%m-%dT%H:%M:%SZ}", "datatype": XSD.dateTime}],
        DCTERMS.modified: [{"text": f"{record.modified:%Y-%m-%dT%H:%M:%SZ}", "datatype": XSD.dateTime}],
    }
    nodes = record.document["nodes"] | {record.get_absolute_url(): page}
    triples = [ox.Triple(term(s), term(p), term(v)) for s in nodes for p in nodes[s] for v in nodes[s][p]]
    return canonical_triples(ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES), "nt")


def assert_survives(record, client):
    Form.editing(client, record).save()
    assert reloaded(record).document == record.document
    assert reloaded(record).revision == 1

    url = record.get_absolute_url()
    for suffix in SYNTAXES:
        assert canonical_triples(client.get(f"{url}.{suffix}").content, suffix) == expected_triples(record)
    [script] = dom(client.get(url)).xpath("//script[@type='application/ld+json']")
    assert canonical_triples(script.text, "jsonld") == expected_triples(record)


@hypothesis_settings(max_examples=120, suppress_health_check=list(HealthCheck))
@given(descriptions(), st.sampled_from(Kind))
def test_any_description_goes_through_store_form_and_each_syntax_unchanged(
    signed_in, team, description, kind
):
    description = normalise_copy(description, kind)
    record = stored(description, kind, team)
    assert record.document == to_document(description)
    assert_survives(record, signed_in)


def test_a_preferred_title_that_is_plain_text_keeps_its_place_among_the_titles(signed_in, team):
    root = Node(SUBJECT).add(BF.title, Literal("Woods"), Literal("Walden"))
    root.add(BIB.hasPreferredTitle, Literal("Walden"))
    assert_survives(stored(Description(root), Kind.WORK, team), signed_in)


@hypothesis_settings(max_examples=60, suppress_health_check=list(HealthCheck))
@given(descriptions(), st.sampled_from(Kind))
def test_the_form_alone_carries_every_statement(signed_in, team, description, kind):
    """Read with no stored revision to fall back on."""
    record = stored(description, kind, team)
    request = Form.editing(signed_in, record).post("/editor/preview").wsgi_request
    Revision.objects.filter(record=record).delete()
    [draft] = submissions.parse_form(request.POST, get_active_profile(), cache.current()).records
    # The form's empty boxes come back as hollow parts with no id.
    prune_empty_parts(draft.description, spare=lambda part: bool(part.id))

    def without_padding(description):
        for node in description.walk():
            for predicate, values in node.statements.items():
                node.set(
                    predicate, [Literal(v.text.strip()) if isinstance(v, Literal) else v for v in values]
                )
        nodes = to_document(normalise_copy(description, kind))["nodes"]
        return {(s, p, str(v)) for s in nodes for p in nodes[s] for v in nodes[s][p]}

    assert without_padding(draft.description) == without_padding(record.fresh_description())


def test_a_long_list_survives_and_every_member_has_a_box(signed_in, team):
    rest = Node(RDF.nil)
    for number in range(1100, 0, -1):
        rest = Node().add(RDF.first, Literal(f"member {number}")).add(RDF.rest, rest)
    record = stored(Description(Node(SUBJECT).add("http://example.org/list", rest)), Kind.WORK, team)
    form = Form.editing(signed_in, record)
    assert len(form.showing("member 1100")) == 1
    form.save()
    assert reloaded(record).revision == 1
    for suffix in SYNTAXES:
        quads = ox.parse(
            signed_in.get(f"{record.get_absolute_url()}.{suffix}").content,
            ox.RdfFormat.from_extension(suffix),
        )
        assert sum(quad.predicate.value == RDF.first for quad in quads) == 1100


def test_every_sample_opens_and_saves_unchanged(signed_in):
    call_command("samples")
    assert Record.objects.filter(kind=Kind.WORK).count() >= 25
    for record in Record.objects.filter(kind=Kind.INSTANCE):
        Form.editing(signed_in, record).save()
    assert not Record.objects.filter(revision__gt=1).exists()


def paths(data):
    """Each statement as the path to it from a Work, Instance or Item, since import changes IRIs."""
    about = {}
    for quad in ox.parse(data, ox.RdfFormat.TURTLE):
        about.setdefault(quad.subject, []).append((quad.predicate.value, quad.object))

    def below(node, trail):
        for predicate, value in about[node]:
            if value not in about:
                yield (predicate, str(value))
            elif value not in trail:
                yield from ((predicate, *rest) for rest in below(value, {*trail, value}))

    cores = {kind.rdf_class for kind in Kind}
    starts = [
        node for node, said in about.items() if any(p == RDF.type and v.value in cores for p, v in said)
    ]
    return {path for node in starts for path in below(node, {node})}


CORNELL = [
    "102063/102063.expanded.ttl",
    "admin-metadata/102063.am.ttl",
    "identifiers/102063.id.ttl",
    "minimal-record/102063.min.ttl",
    "provision-activity-statement/102063.pas.ttl",
    "pub-activity/102063.pub.ttl",
    "titles/3673479.titles.ttl",
]


@pytest.mark.parametrize("names", [*([name] for name in CORNELL), CORNELL], ids=[*CORNELL, "all together"])
def test_cornells_records_import_open_and_save_with_no_statement_lost(
    signed_in, reference_data, capfd, names
):
    files = [reference_data / "bibliotek-o" / "cornell" / name for name in names]
    call_command("import", *files)
    for record in Record.objects.all():
        Form.editing(signed_in, record).save()
    assert not Record.objects.filter(revision__gt=1).exists()

    capfd.readouterr()
    call_command("export", "--model", "bibliotek-o")
    exported = paths(capfd.readouterr().out)
    for file in files:
        assert paths(file.read_bytes()) - exported == set()
