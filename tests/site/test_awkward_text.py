"""Markup, control characters and script links, wherever they come in, stay text wherever they go out."""

import json
import re
from itertools import product
from urllib.parse import parse_qsl, quote, urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.datastructures import MultiValueDict

from catalog import store
from catalog.crosswalks.marc.formats import FORMATS
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.models import LegacyText, Record
from tests.catalog.editor.copy_cataloguing.sru_replies import diagnostic, found, previews, search
from tests.catalog.editor.drafts.tabs import Tab
from tests.catalog.editor.lookup_form import LookupForm
from tests.catalog.exchange.jobs.conftest import press, upload, work
from tests.catalog.forms import Form, dom, fill
from tests.catalog.lookups import replies
from tests.catalog.records import PROLOGUE
from tests.catalog.store.test_store import note
from tests.catalog.vocabularies.categories.conftest import narrow
from tests.conftest import PASSWORD
from tests.site.awkward_text import AWKWARD, LINKS, MARKUP, WORST, forms_on
from tests.site.requests import Visitor, undone
from tests.site.routes import Route, routes
from vocab.namespaces import BF, PREFIXES, RDA_CONTENT

MODELS = ("bibliotek-o", "bibframe")
TEXT_BOXES = ".//textarea | .//input[not(@type) or @type='text' or @type='search' or @type='url']"
LITERAL = json.dumps(WORST)
ODD_IRI = "http://example.org/a'b&lt;%22%3E%3Cx-y%3E"


def read_all_of(records, client, findings):
    """Every page and output of these records, and every list that they are in."""
    telling = ["/search?q=Zq", "/export?output=csv"]
    others = ["/", "/search/suggest?q=Zq", "/changes/1", "/sitemap-1.xml", "/cleanup/", "/api/works"]
    others += [f"/cleanup/texts/{each.key}" for each in LegacyText.objects.all()]
    others += [f"/export?output=marc.mrc{more}" for more in ("", "&report")]
    others += ["/oai?verb=ListSets"]
    for record in records:
        url = record.get_absolute_url()
        telling += [url, f"{url}/edit", f"{url}/revisions/1"]
        telling += [f"{url}.{suffix}?model={model}" for suffix, model in product(SYNTAXES, MODELS)]
        others += [f"{url}/{each}" for each in ("compare", "history", "annotations", "check", "delete")]
        if record.kind == "instance":
            telling += [f"{url}/marc", *(f"{url}.{suffix}" for suffix in FORMATS)]
            telling += [f"/oai?verb=ListRecords&metadataPrefix={each}" for each in ("oai_dc", "marc21")]
    for path in telling + others:
        response = client.get(path)
        text = findings.read(response)
        if response.status_code != 200 or (path in telling and MARKUP not in text):
            findings.append(f"{path} ({response.status_code}) has lost the text")


def test_text_in_any_parameter_that_a_view_reads_stays_text(things, administrator, findings, monkeypatch):
    visitor, asked = Visitor(administrator), set()

    def noting(read):
        return lambda data, name, *more, **options: asked.add(name) or read(data, name, *more, **options)

    for method in ("__getitem__", "getlist"):
        monkeypatch.setattr(MultiValueDict, method, noting(getattr(MultiValueDict, method)))
    tried = set()
    for route in routes(things):
        asked.clear()
        visitor.visit(route)
        path, _, query = route.path.partition("?")
        # The editor's boxes, which are named at random, have a test of their own.
        read = {each for each in asked if not re.match(r"k[0-9a-f]{12}|r\w{10}$", each)}
        tried |= {(route.name, each) for each in read}
        # What the example needs is changed singly, and all else at once.
        needed = {name for name, _ in parse_qsl(f"{query}&{route.body}")}
        singly = read & needed if route.body != things["form"] or route.name == "editor:save" else set()
        for names in (*([each] for each in sorted(singly)), sorted(read - needed)):
            changed = urlencode(dict.fromkeys(names, WORST))
            body = route.body if route.name.startswith("api:") else f"{route.body}&{changed}"
            findings.read(visitor.visit(route._replace(path=f"{path}?{query}&{changed}", body=body)))
    assert {("search", "q"), ("accounts:sign-in", "next"), ("editor:pick", "token")} <= tried
    for start in ("/", "/vocab/", "/vocab/bf/", "/accounts/set-up/", "/accounts/password/1/", "/api/"):
        findings.read(visitor.visit(Route("anyone", "GET", start + quote(WORST.replace("/", "")))))
    findings.settle()


def test_text_in_any_form_stays_text_on_every_page(things, admin, findings):
    pages = [route.path for route in routes(things) if route.how == "page" and route.who != "nobody"]
    tried = set()
    for path in pages:
        for form in forms_on(admin.get(path)):
            boxes = [box.name for box in form.xpath(TEXT_BOXES) if box.name]
            action, usual = form.action or path, dict(form.form_values())
            if not boxes or form.get("id") == "editor" or (action, *boxes) in tried:
                continue
            tried.add((action, *boxes))
            with undone():
                findings.read(admin.post(action, usual | dict.fromkeys(boxes, WORST), follow=True))
            # One box at a time, so that what is refused in one does not keep the text out of another.
            for name in boxes:
                filled = {
                    each: usual.get(each) or "plain"
                    for each in boxes
                    if form.inputs[each].get("required") is not None
                }
                findings.read(
                    admin.post(action, usual | filled | {name: f"{AWKWARD}{len(tried)}"}, follow=True), name
                )
    narrow(admin, RDA_CONTENT["1014"], name=MARKUP, gloss=AWKWARD, capture_method=MARKUP)
    shown = {
        route.name
        for route in routes(things)
        if route.method == "GET" and MARKUP in findings.read(admin.get(route.path))
    }
    findings.settle()
    assert shown >= {"accounts:people", "accounts:tokens", "publish:team", "editor:choose", "categories:list"}


def test_text_in_every_box_of_the_editor_stays_text(admin, findings):
    form = Tab(admin, "/new/book")
    empty = "[not(preceding-sibling::div[@class='values']/*)]"
    for button in form.form.xpath(f".//button[@class='add'][@hx-get]{empty}"):
        form.fetch_into(button.get("hx-get"), button.get("hx-target"), button.get("hx-swap"))
    boxes = form.form.xpath(".//section//*[self::textarea or @type='text']")
    for box in boxes:
        fill(box, "ZZZ")

    def post(url, **more):
        typed = {
            name: [WORST if each == "ZZZ" else each for each in values]
            for name, values in form.data().items()
        }
        response = admin.post(url, typed | more, headers={"HX-Request": "true"})
        findings.read(response)
        return response

    def previews():
        for tab in dom(post("/editor/preview")).xpath("//input[@name='tab']/@value"):
            post("/editor/preview", tab=tab)
        for url in ("/editor/duplicates", "/editor/defaults/map", "/templates/new", "/desk/heartbeat"):
            post(url, template_name=AWKWARD)

    previews()
    assert MARKUP in findings.read(admin.get(post("/desk/keep").json()["url"]))
    for box in boxes:
        if box.get("class") == "language":
            fill(box, "")
        elif box.get("hx-get"):
            findings.read(admin.get(f"{box.get('hx-get')}&{urlencode({'text': WORST})}"))
    refused = post("/editor/save")
    assert MARKUP in findings.read(refused)
    for box in boxes:
        if box.name.partition(".")[0] in refused.text or "Date" in box.get("aria-label"):
            fill(box, "")
    form.type("ISBN", "0306406152")
    saved = post("/editor/save")
    assert "HX-Redirect" in saved, dom(saved).text_content()
    read_all_of(Record.objects.all(), admin, findings)
    findings.settle()


def test_text_in_the_editors_hidden_inputs_stays_text(admin, book, findings):
    """No box shows these, but a program can send anything."""
    sent = Form.editing(admin, book["work"]).data()
    slots = {
        slot["control"]: (name, place, slot)
        for name, values in sent.items()
        for place, each in enumerate(values)
        if each.startswith('{"key"') and (slot := json.loads(each))
    }
    parts = ("predicate", "id", "shown", "language", "datatype")
    for (name, place, slot), part, text in product(slots.values(), parts, (WORST, f"/{WORST}")):
        values = [*sent[name][:place], json.dumps(slot | {part: text}), *sent[name][place + 1 :]]
        with undone():
            response = admin.post("/editor/save", sent | {name: values})
            findings.read(response, f"{slot['control']} {part}")
            for record in Record.objects.filter(revision=2):
                for suffix in ("", ".ttl"):
                    findings.read(admin.get(record.get_absolute_url() + suffix), f"{slot['control']} {part}")
    findings.settle()


def test_a_teams_name_stays_text_in_xml(admin, administrator, team, book, findings):
    admin.post(team.get_absolute_url(), {"name": AWKWARD})
    url = store.annotate(book["instance"], [note("Foxed.")], by=administrator).get_absolute_url()
    for path in (f"/teams/{team.pk}.rdf", "/oai?verb=ListSets"):
        assert MARKUP in findings.read(admin.get(path)), findings
    for path in (*(f"{url}.rdf?model={each}" for each in MODELS), f"{url}.xml", f"{url}.mrc"):
        findings.read(admin.get(path))
    findings.settle()


def marc_json():
    """The text in each subfield of the fields that a record commonly has, and a link where links go."""
    tags = "010 020 024 035 040 041 050 082 100 245 246 250 264 300 336 338 490 500 505 520 600 650 655 700"
    subfields = [{code: WORST} for code in "abcdenpx23"] + [{code: LINKS[0]} for code in "u014"]
    fields = [
        {tag: {"ind1": "1", "ind2": '"', "subfields": subfields}}
        for tag in f"{tags} 776 830 852 856 590".split()
    ]
    controls = [{tag: WORST} for tag in ("001", "003", "005", "007", "008")]
    return json.dumps({"leader": "00000nam a2200000 i 4500", "fields": controls + fields})


def bibframe():
    links = ", ".join(f"<{each}>" for each in (*LINKS, ODD_IRI))
    said = f"""rdfs:label {LITERAL} ; bf:title [ a bf:Title ; bf:mainTitle {LITERAL}@en ] ;
        bf:subject {links} ; bf:electronicLocator {links}, "{LINKS[0]}"^^xsd:anyURI ; a {links} ;
        <{LINKS[0]}p> {LITERAL}^^<{LINKS[0]}> ; <{ODD_IRI}p> {LITERAL}^^<{ODD_IRI}> ;
        bf:identifiedBy [ a bf:Isbn ; rdf:value {LITERAL} ; bf:source {links} ] ;
        bf:note [ a bf:Note ; rdfs:label {LITERAL} ] ; bf:language {links}"""
    return f"""{PROLOGUE}
        <{LINKS[0]}w> a bf:Work ; {said} ; bf:contribution [ bf:role {links}, [ rdfs:label {LITERAL} ] ;
            bf:agent <{LINKS[0]}a> ] . <{LINKS[0]}a> a bf:Person ; rdfs:label {LITERAL} .
        <{ODD_IRI}i> a bf:Instance ; bf:instanceOf <{LINKS[0]}w> ; {said} ;
            bf:provisionActivity [ a bf:Publication ; bf:date {LITERAL} ; bf:place {links} ] .
        :item a bf:Item ; bf:itemOf <{ODD_IRI}i> ; {said} ."""


def json_ld():
    """With what no Turtle could hold: the text as an IRI, a language tag and a datatype."""
    values = [
        {"@id": f"http://example.org/{WORST}"},
        {"@value": "a", "@language": WORST},
        {"@value": "a", "@type": f"http://example.org/{WORST}"},
    ]
    title = {"@type": BF.Title, BF.mainTitle: f"{WORST}"}
    return json.dumps(
        {"@id": f"http://example.org/w{WORST}", "@type": BF.Work, BF.title: title, BF.subject: values}
    )


def rda():
    elements = "P30156 P30107 P30169 P30004 P30011 P30176 P30137 P30154"
    said = " ; ".join(f"<{PREFIXES['rdam']}{each}> {LITERAL}, <{LINKS[0]}>" for each in elements.split())
    return f"<{LINKS[0]}m> {said} ."


@pytest.mark.parametrize("file", [marc_json, bibframe, json_ld, rda])
def test_text_in_an_imported_file_stays_text(admin, team, findings, file):
    surrogate = file().replace("Zq", "\\ud800")
    job = upload(
        admin, team, **{AWKWARD.replace("/", "").rstrip("\\"): file(), "=Zq<x-y>.ttl": surrogate, "@b": WORST}
    )
    findings.read(admin.get(job.get_absolute_url()))
    press(admin, job, "start")
    work(job)
    for path in ("/imports/", *(job.get_absolute_url() + each for each in ("", "/report.csv", "/undo"))):
        findings.read(admin.get(path))
    records = {each.kind: each for each in Record.objects.filter(label__contains="Zq")}
    assert records, admin.get(f"{job.get_absolute_url()}/report.csv").getvalue()
    read_all_of(records.values(), admin, findings)
    findings.settle()


def test_text_in_a_vocabulary_a_profile_or_a_mapping_sheet_stays_text(admin, findings):
    def send(path, field, text, suffix):
        file = SimpleUploadedFile(f"=Zq'\"<x-y>;é.{suffix}", text.encode())
        response = admin.post(path, {field: file}, follow=True)
        return response, findings.read(response)

    described = f"rdfs:label {LITERAL} ; rdfs:comment {LITERAL} ; rdfs:seeAlso <{LINKS[0]}>"
    terms = f"""{PROLOGUE} <http://example.org/odd/> a owl:Ontology ; dcterms:title {LITERAL} ;
            owl:versionInfo {LITERAL} .
        <http://example.org/odd/A> a owl:Class ; {described} ; rdfs:subClassOf bf:Work, <{LINKS[0]}> ;
            owl:equivalentClass <{LINKS[1]}> ."""
    script = (
        f"{PROLOGUE} <javascript:Zq/> a owl:Ontology . <javascript:Zq/B> a owl:Class ; rdfs:label {LITERAL} ."
    )
    for turtle in (terms, script):
        send("/manage/vocabularies", "file", turtle, "ttl")
    assert MARKUP in findings.read(admin.get("/vocab/term?iri=http://example.org/odd/A", follow=True))
    for iri in ("javascript:Zq/B", LINKS[0], BF.Work):
        findings.read(admin.get("/vocab/term", {"iri": iri}, follow=True))
    for path in ("/vocab/", "/vocab/?q=Zq", "/vocab/odd/", "/vocab/odd/A.rdf", "/vocab/odd/A.jsonld"):
        findings.read(admin.get(path))

    for text in (WORST, AWKWARD):
        cell = '"{}"'.format(text.replace('"', '""'))
        table = f"""\
shapeID,shapeLabel,propertyID,propertyLabel,note,valueNodeType,valueConstraint,valueConstraintType
book,{cell},rdf:type,,,IRI,bf:Work,
,,bf:awards,{cell},{cell},literal,{cell},picklist"""
        response, shown = send("/manage/profiles/", "chosen", table, "csv")
        profile = response.wsgi_request.path
        for path in ("preview", "rows/2", "download.csv", "download.tsv", "download.ttl"):
            findings.read(admin.get(profile + path))
        response, _ = send(
            "/manage/mapping/",
            "file",
            f"RDA IRI,Kiegel syntax\nrdam:P30169,dimensions\nrdam:P30156,{cell}",
            "csv",
        )
        for link in dom(response).xpath("//main//a[starts-with(@href, '/manage/mapping/')]/@href"):
            findings.read(admin.get(link))
    assert MARKUP in shown
    admin.post(f"{profile}put-in-force")
    for path in ("/new/book", "/profile.ttl"):
        findings.read(admin.get(path))
    findings.settle()


def test_text_in_an_outside_services_reply_stays_text(admin, prompt, sru, findings):
    hit = replies.loc_hit("subjects/sh1", WORST, f"150  $a{WORST}", WORST, sources=[WORST])
    prompt.on(replies.SUBJECTS, replies.loc(hit, hit | {"uri": LINKS[0]}, hit | {"uri": replies.LC + WORST}))
    prompt.on("/fast", replies.fast(1, WORST, 150))
    prompt.on("/wikidata", replies.wikidata("Q1", WORST, WORST), replies.wikidata(WORST, "\ud800"))
    prompt.on("/getty", replies.getty(1, WORST), replies.getty(WORST, "\ud800"))
    form, told = LookupForm(admin, "/new/book"), 0
    for label, typed in product(("Subject", "Genre or form"), ("first", "second")):
        for box in form.boxes(label)[-1:]:
            listed = dom(admin.get(f"{box.get('hx-get')}&text={typed}"))
            for source in listed.xpath("//@hx-get[contains(., '/authority')]"):
                response = admin.get(source)
                told += MARKUP in findings.read(response)
                for pick in dom(response).xpath("//@hx-get[contains(., '/pick')]"):
                    findings.read(admin.get(pick))
    assert told >= 3

    text = WORST.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").rstrip("\x00")
    record = f"""<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 i 4500</leader>
        <datafield tag="245" ind1="0" ind2="0"><subfield code="a">{text}</subfield></datafield>
        <datafield tag="856" ind1="4" ind2="0"><subfield code="u">{LINKS[0]}</subfield></datafield>
        </record>"""
    sru(found(record, diagnostics=diagnostic(text, text)))
    [preview] = previews(search(admin, "harbor"))
    for path in ("/copy?q=harbor", preview, preview.replace("?", "/edit?")):
        assert MARKUP in findings.read(admin.get(path)), (path, findings)
    findings.settle()


@pytest.mark.parametrize("action", ["sign-in", "sign-out"])
def test_next_leads_only_to_this_site(client, reader, action):
    def after(target):
        form = {"username": reader.username, "password": PASSWORD, "next": target}
        return client.post(f"/accounts/{action}", form).url

    assert after("/search?q=a") == "/search?q=a"
    for target in ("https://example.org/", "//example.org", "/\\example.org", "///example.org", *LINKS):
        assert after(target) == "/"
