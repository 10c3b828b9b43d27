"""Whatever names an address, the server calls only those that an administrator configured.

Redirects are tested in catalog/lookups/test_client.py, and SPARQL in catalog/api/sparql/test_query_guard.py.
"""

import io
import json
import select
import socket
import zipfile
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook

from catalog.editor.lookup_sources import SOURCES
from catalog.models import Record
from tests.catalog.api.rest.api_client import ApiClient
from tests.catalog.editor.copy_cataloguing.sru_replies import found, harbor_book, previews, search
from tests.catalog.exchange.jobs.conftest import press, upload, work
from tests.catalog.forms import Form, dom
from tests.catalog.lookups import replies
from tests.catalog.lookups.replay import Reply
from tests.catalog.records import PROLOGUE
from vocab.namespaces import BF, RDF, RDFS


@pytest.fixture
def elsewhere(settings, prompt, sru):
    """The address of a listener that no setting names. Every service is a mock, and calls are allowed."""
    sru(found())
    settings.OFFLINE, settings.VOCAB_MIRROR, settings.SPARQL_ENABLED = False, prompt.url, False
    with socket.create_server(("127.0.0.1", 0)) as listener:
        # It never answers, so a caller must give up for the test to end.
        usual = socket.getdefaulttimeout()
        socket.setdefaulttimeout(5)
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/x"
        socket.setdefaulttimeout(usual)
        assert not select.select([listener], [], [], 0)[0], "It was called."


def doctypes(url):
    return [
        f'<!DOCTYPE r SYSTEM "{url}" [<!ENTITY e "">]>',
        f'<!DOCTYPE r [<!ENTITY e SYSTEM "{url}">]>',
        f'<!DOCTYPE r [<!ENTITY e ""><!ENTITY % p SYSTEM "{url}"> %p;]>',
        f'<?xml-stylesheet href="{url}"?><!DOCTYPE r [<!ENTITY e "">]>',
    ]


def files(url):
    """Each with its suffix and media type."""
    described = {"@id": url, "@type": BF.Work, RDFS.label: "Tides"}
    contexts = (url, [url], {"@import": url}, {"a": {"@id": BF.note, "@context": url}})
    for context in contexts:
        yield "jsonld", "application/ld+json", json.dumps({"@context": context, "a": {}} | described)
    include = f'<i:include xmlns:i="http://www.w3.org/2001/XInclude" href="{url}"/>'
    for doctype in doctypes(url):
        body = f'<b:Work xmlns:b="{BF}" r:about="{url}"><b:note>&e;</b:note>{include}</b:Work>'
        yield "rdf", "application/rdf+xml", f'{doctype}<r:RDF xmlns:r="{RDF}">{body}</r:RDF>'
        yield "xml", "application/marcxml+xml", doctype + marcxml(url, include)
    links = f"owl:imports <{url}> ; owl:sameAs <{url}1> ; rdfs:seeAlso <{url}2> ; bf:subject <{url}3>"
    yield "ttl", "text/turtle", f'{PROLOGUE} <{url}> a bf:Work, owl:Ontology ; rdfs:label "Tides" ; {links} .'


def marcxml(url, more=""):
    return f"""<record xmlns="http://www.loc.gov/MARC21/slim"
        xmlns:s="http://www.w3.org/2001/XMLSchema-instance"
        s:schemaLocation="http://www.loc.gov/MARC21/slim {url}">
        <leader>00000nam a2200000 i 4500</leader>
        <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Tides&e;</subfield></datafield>
        <datafield tag="650" ind1=" " ind2="0"><subfield code="0">{url}</subfield></datafield>
        {more}</record>"""


def workbooks(url):
    book, plain = Workbook(), io.BytesIO()
    book.active.append(["propertyID", "RDA IRI", "Kiegel syntax"])
    book.active.append(["bf:note", f'=WEBSERVICE("{url}")', f"='[{url}]Sheet'!A1"])
    book.active["A2"].hyperlink = url
    book.save(plain)
    for doctype in ("", *doctypes(url)[:3]):
        changed = io.BytesIO()
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as copy:
            for name in source.namelist():
                copy.writestr(name, doctype.encode() + source.read(name))
        yield changed.getvalue()


def test_no_file_makes_a_call(elsewhere, admin, administrator, team):
    given = [*files(elsewhere)]
    job = upload(
        admin, team, elsewhere, **{f"{n}.{suffix}": text for n, (suffix, _, text) in enumerate(given)}
    )
    assert admin.get(job.get_absolute_url()).status_code == 200
    press(admin, job, "start")
    work(job)
    assert Record.objects.filter(source_iri=elsewhere).exists()
    answers, program = [], ApiClient(administrator)
    for record in Record.objects.all()[:3]:
        answers += [
            admin.get(record.get_absolute_url() + each) for each in ("", "/edit", "/check", ".jsonld")
        ]
    for suffix, media_type, text in given:
        answers.append(program.post("/api/works", text, media_type))
        answers.append(
            admin.post("/manage/vocabularies", {"file": SimpleUploadedFile(f"a.{suffix}", text.encode())})
        )
    for data in workbooks(elsewhere):
        for path, field in (("profiles/", "chosen"), ("mapping/", "file"), ("vocabularies", "file")):
            answers.append(admin.post(f"/manage/{path}", {field: SimpleUploadedFile("a.xlsx", data)}))
    assert max(each.status_code for each in answers) < 500


def test_no_address_in_the_editor_or_in_a_services_reply_makes_a_call(elsewhere, admin, prompt):
    hit = replies.loc_hit("subjects/sh1", "Tides", "150  $aTides") | {"uri": elsewhere}
    for path in (replies.SUBJECTS, replies.NAMES, replies.GENRES):
        prompt.on(path, replies.loc(hit, headers={"Link": f'<{elsewhere}>; rel="next"'}))
    for path in ("/fast", "/wikidata", "/getty"):
        prompt.on(path, Reply(status=302, headers={"Location": elsewhere}))
    form = Form(admin, "/new/book")
    form.type("Title", "Tides", "Work")
    form.press("Add subject")
    form.type("Subject", elsewhere)
    for box in form.form.xpath(".//*[@role='combobox'][contains(@hx-get, 'suggest')]"):
        for typed in ("tides", elsewhere):
            follow_all(admin, f"{box.get('hx-get')}&{urlencode({'text': typed})}")
    assert {replies.SUBJECTS, "/fast"} <= {each.path for each in prompt.requests}
    for source in SOURCES:
        asked = {
            "field": "Work.subject",
            "holder": "k1",
            "source": source,
            "token": elsewhere,
            "text": elsewhere,
        }
        assert admin.get("/editor/pick", asked).status_code < 500
    assert (
        elsewhere in admin.get(form.save()).text + admin.get("/export?output=bibframe.nt").getvalue().decode()
    )


def follow_all(client, url):
    """A list of suggestions, each source that it goes on to ask, and each choice."""
    response = client.get(url)
    assert response.status_code == 200
    if response.text.strip() and "/pick" not in url:
        for each in set(dom(response).xpath("//@hx-get[contains(., '/pick') or contains(., '/authority')]")):
            if not ("/authority" in url and "/authority" in each):
                follow_all(client, each)


def test_no_search_of_another_catalog_calls_a_third(elsewhere, admin, sru, prompt):
    for number, doctype in enumerate(doctypes(elsewhere)):
        sru(Reply(doctype + found(marcxml(elsewhere), harbor_book()).body))
        for preview in previews(search(admin, f"{elsewhere} {number}")):
            assert admin.get(preview.replace("?", "/edit?")).status_code == 200
    assert len(prompt.requests) == len(doctypes(elsewhere))
    assert "not one of those set up" in search(admin, server=elsewhere).text_content()
