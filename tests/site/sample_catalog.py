"""A catalog with something on every page."""

from django.test import Client

from accounts import password_links, tokens
from accounts.models import Token
from catalog import store
from catalog.models import Cleanup, LegacyText, MappingSheet
from catalog.models.record_templates import Template
from catalog.store.merges import merge
from tests.catalog.editor.copy_cataloguing.sru_replies import found, harbor_book, previews, search
from tests.catalog.editor.drafts.tabs import Tab
from tests.catalog.exchange.jobs.conftest import press, upload, work, works
from tests.catalog.profiles.tables import PLAIN
from tests.catalog.quality.cleanup.legacy_records import film
from tests.catalog.quality.duplicates.conftest import TWIN
from tests.catalog.quality.validation import conftest as profiles
from tests.catalog.records import BOOK, load
from tests.catalog.store.test_store import change, note
from tests.catalog.vocabularies.categories.conftest import narrow
from tests.conftest import make_user
from vocab.namespaces import BIB, RDA_CONTENT

SHEET = b"RDA IRI,Kiegel syntax\nrdam:P30169,dimensions\n"
GONE = ':gone a foaf:Person ; foaf:name "Withdrawn" .'


def furnish(team, administrator, sru):
    """The addresses and ids of what it made."""
    load(BOOK + film("film", "Photographer, Richard Beymer.") + film("short", "Various.") + GONE, team)
    records = load(TWIN, team)
    store.save([change(records["work"])], by=administrator)
    store.delete(records["gone"], 1, by=administrator)
    annotated = store.annotate(records["instance"], [note("Foxed.")], by=administrator)
    client = Client()
    client.force_login(administrator)
    narrow(client, RDA_CONTENT["1014"], name="photograph", capture_method="photography")
    finished = upload(client, team, works(2), bad="nonsense")
    press(client, finished, "start")
    work(finished)
    invited = make_user("test-invited", administrator.role, team)
    client.post(f"{records['item'].get_absolute_url()}/template", {"name": "Essays", "team": team.pk})
    client.post(f"/cleanup/texts/{LegacyText.objects.get(text__contains='Various').key}", {"dismiss": ""})
    tokens.issue(administrator, "A script")
    draft = Tab(client, "/new/agent")
    draft.type("Name", "Unfinished")
    sru(found(harbor_book()))
    return {name: record.get_absolute_url() for name, record in records.items()} | {
        "twin_id": records["work2"].id,
        "merge": merge(records["thoreau2"], records["thoreau"], (1, 1), by=administrator).pk,
        "team": team.pk,
        "person": invited.pk,
        "token": password_links.issue(invited).token,
        "finished": finished.pk,
        "previewed": upload(client, team, works(3)).pk,
        "legacy": LegacyText.objects.get().key,
        "annotation": annotated.description.root.iris(BIB.isTargetOf)[0].removeprefix("#"),
        "cleanup": Cleanup.objects.get().pk,
        "sheet": MappingSheet.objects.put("ours.csv", SHEET, by=administrator).pk,
        "personal_token": Token.objects.get().pk,
        "template": Template.objects.get().pk,
        "draft": draft.keep(),
        "copy": previews(search(client))[0].partition("?")[0],
        "copy_query": previews(search(client))[0].partition("?")[2],
        "profile": profiles.upload(client, PLAIN).url,
    }
