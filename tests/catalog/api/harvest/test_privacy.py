"""No harvesting route reveals drafts, or a private site's records."""

import uuid

from accounts import tokens
from catalog.models import SavedDraft

ROUTES = [
    *("/changes", "/changes/1", "/sitemap.xml", "/sitemap-1.xml", "/robots.txt"),
    *("/.well-known/void", "/.well-known/void.nt", "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc"),
]


def test_a_draft_changes_nothing_that_harvesters_get(client, cataloguer, book):
    def answers():
        return [client.get(each).text.rpartition("</responseDate>")[2] for each in ROUTES]

    before = answers()
    SavedDraft.objects.create(
        id=uuid.uuid4(),
        owner=cataloguer,
        label="Unfinished",
        kind="instance",
        record_ids=[book["instance"].id],
    )
    assert answers() == before


def test_a_private_site_answers_only_with_a_token(client, settings, reader, book):
    settings.PRIVATE = True
    assert {client.get(each).status_code for each in ROUTES} == {401}
    assert client.post("/oai", {"verb": "Identify"}).status_code == 401
    bearer = {"Authorization": f"Bearer {tokens.issue(reader, 'Harvester')}"}
    assert {client.get(each, headers=bearer).status_code for each in ROUTES} == {200}
