"""The production set-up of the manual. The tests share one site, and the last moves it to another address."""

import json
import re
import tempfile
from contextlib import ExitStack
from pathlib import Path
from threading import Event, Thread

import httpx
import psycopg
import pytest

from tests.catalog.exchange.jobs.conftest import works
from tests.catalog.forms import Form
from tests.catalog.profiles.tables import PLAIN
from tests.catalog.records import EX
from tests.conftest import PASSWORD
from tests.installation import Installation
from tests.waits import eventually
from vocab.namespaces import RDA_CONTENT

from .deployment import HOSTS, Proxy, postgres, programs
from .server.test_backups import KEPT

pytestmark = pytest.mark.slow


class Site:
    def __init__(self, folder, database_url, proxy):
        self.database_url, self.proxy, self.running = database_url, proxy, ExitStack()
        self.hosts = [Installation(Path(tempfile.mkdtemp(dir=folder))) for _ in range(2)]
        for host in self.hosts:
            host.environment |= {
                "DATABASE_URL": database_url,
                "DJANGO_ALLOW_ASYNC_UNSAFE": "",
                "PRESSMARK_PROXIES": "127.0.0.1",
                "PRESSMARK_SECRET_KEY": "the same on every host, and of fifty characters or more",
            }

    def start(self, name):
        for host in self.hosts:
            host.environment["PRESSMARK_BASE_URL"] = f"https://{name}"
        self.servers = [host.serve() for host in self.hosts]
        self.running.enter_context(self.proxy.in_front_of(*self.servers))

    def stop(self):
        """What the servers logged."""
        self.running.close()
        for server in self.servers:
            server.process.terminate()
        return "".join(server.wait().stderr for server in self.servers)

    def ask(self, query):
        with psycopg.connect(self.database_url) as connection:
            return connection.execute(query).fetchone()[0]

    def path_of(self, name):
        where = f"source_iri = '{EX}{name}'"
        return self.ask(f"SELECT '/' || kind || 's/' || id FROM catalog_record WHERE {where}")


@pytest.fixture(scope="module")
def site():
    nginx, binaries = programs()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="pressmark-")))
        folder.chmod(0o711)
        url = stack.enter_context(postgres(binaries, folder / "postgres"))
        site = Site(folder, url, Proxy(nginx, folder / "nginx"))
        stack.enter_context(site.running)
        for host in site.hosts:
            stack.callback(host.stop_everything)
        restored = site.hosts[0].run("restore", KEPT / "format-1.zip")
        assert restored.returncode == 0, restored.stderr
        site.start(HOSTS[0])
        yield site


def sign_in(client, password=PASSWORD, **options):
    client.get("/accounts/sign-in")
    client.headers["X-CSRFToken"] = client.cookies["csrftoken"]
    form = {"username": "test-administrator", "password": password}
    response = client.post("/accounts/sign-in", data=form, **options)
    client.headers["X-CSRFToken"] = client.cookies["csrftoken"]
    return response


@pytest.fixture(scope="module")
def admin(site):
    with site.proxy.client() as client:
        assert sign_in(client).status_code == 302
        yield client


def from_both(client, path, **options):
    """nginx takes the servers in turn."""
    answers = [client.get(path, **options) for _ in range(2)]
    assert len({each.headers["Served-By"] for each in answers}) == 2
    return answers


def both_show(client, path, text, **options):
    return all(text in each.text for each in from_both(client, path, **options))


def rename(client, path, name):
    form = Form(client, f"{path}/edit")
    form.type("Name", name)
    return client.post(form.form.get("hx-post"), data=form.data(), headers={"HX-Request": "true"})


def test_djangos_deployment_check_is_clean(site):
    result = site.hosts[0].run("check", "--deploy")
    assert (result.stderr, result.stdout) == ("", "System check identified no issues (2 silenced).\n")


def test_plain_http_is_sent_to_https_which_stays(site, admin):
    assert admin.get(f"http://{HOSTS[0]}/search?q=a").headers["Location"] == f"https://{HOSTS[0]}/search?q=a"
    for answer in from_both(admin, "/static/pressmark.css"):
        assert (answer.status_code, answer.headers["Strict-Transport-Security"]) == (200, "max-age=31536000")
    assert {each.name: each.secure for each in admin.cookies.jar} == {"csrftoken": True, "sessionid": True}


def test_a_balancer_finds_both_servers_whole_whatever_host_it_names(site):
    for server in site.servers:
        with httpx.Client(base_url=server.url, headers={"Host": "node-1"}, trust_env=False) as balancer:
            eventually(lambda: balancer.get("/health").json()["status"] == "ok")
    assert site.ask("SELECT count(*) FROM procrastinate_workers") == 2


def test_a_cataloguer_signs_in_through_one_server_and_saves_through_the_other(site):
    path = site.path_of("thoreau")
    with site.proxy.client() as client:
        signed_in = sign_in(client)
        client.get(path)
        saved = rename(client, path, "Thoreau, H. D.")
        assert "HX-Redirect" in saved.headers
        assert saved.headers["Served-By"] != signed_in.headers["Served-By"]
        assert both_show(client, path, "Thoreau, H. D.")


def test_a_worker_runs_an_upload_and_both_triple_stores_follow(site, admin):
    # Larger than nginx takes by default.
    data = works(3).replace(":w", ":uploaded").replace("Volume", "Uploaded") + "#\n" * 600_000
    team = site.ask("SELECT min(id) FROM accounts_team")
    job = admin.post("/imports/", data={"team": team}, files={"chosen": ("new.ttl", data)})
    admin.post(f"{job.headers['Location']}/start")
    query = {"query": 'SELECT ?text { ?title ?value ?text FILTER (?text = "Uploaded 2"@en) }'}
    eventually(
        lambda: both_show(admin, "/sparql", "Uploaded 2\r\n", params=query, headers={"Accept": "text/csv"})
    )


def test_both_servers_see_a_new_local_term_and_a_new_profile(admin):
    assert [each.status_code for each in from_both(admin, "/vocab/local/Tintype")] == [404, 404]
    term = {"name": "tintype", "capture_method": "wet collodion"}
    admin.post("/categories/narrow", params={"type": RDA_CONTENT["1014"]}, data=term)
    assert [each.status_code for each in from_both(admin, "/vocab/local/Tintype")] == [200, 200]

    assert not any("Langue écrite" in each.text for each in from_both(admin, "/new/book"))
    profile = admin.post("/manage/profiles/", files={"chosen": ("plain.csv", PLAIN)})
    admin.post(f"{profile.headers['Location']}put-in-force")
    assert both_show(admin, "/new/book", "Langue écrite")


def test_the_lock_out_sees_the_clients_own_address(site):
    with site.proxy.client(address="127.0.0.2") as client:
        sign_in(client, "a wrong guess", headers={"X-Forwarded-For": "192.0.2.1"})
    assert site.ask("SELECT host(ip_address) FROM axes_accessattempt") == "127.0.0.2"


def test_overwriting_is_refused_while_the_servers_run(site):
    result = site.hosts[0].run("restore", "--overwrite", KEPT / "format-1.zip")
    assert (result.returncode, "Stop `serve`" in result.stderr) == (2, True)


def test_a_backup_made_during_saves_opens_in_a_new_data_folder(site, admin, installation):
    path, done, saves = site.path_of("thoreau"), Event(), []

    def keep_saving():
        while not done.wait(0.1):
            saves.append("HX-Redirect" in rename(admin, path, f"Thoreau {len(saves)}").headers)

    (cataloguer := Thread(target=keep_saving)).start()
    made = site.hosts[0].run("backup", backup := installation.folder / "catalog.zip")
    done.set()
    cataloguer.join()
    assert (made.returncode, set(saves)) == (0, {True})

    restored = installation.run("restore", backup)
    assert restored.returncode == 0
    assert restored.stderr.split()[1:7] == made.stderr.replace(" to ", ", ").split()[2:8]
    whole = """
from catalog.models.changes import flush_backlog
print(sum(Record.objects.values_list("revision", flat=True)), Revision.objects.count(), flush_backlog())
"""
    imports = "from catalog.models import Record, Revision"
    assert installation.python(imports + whole).split() == [restored.stderr.split()[3]] * 3


def test_every_iri_follows_a_change_of_base_url_and_no_log_has_a_token(site, admin):
    work, (old, new) = site.path_of("work"), HOSTS
    asked = {
        f"{work}.nt": "*/*",
        f"{work}/revisions/1.nt": "*/*",
        "/changes/1": "*/*",
        "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc": "*/*",
        "/oai?verb=ListRecords&metadataPrefix=oai_dc": "*/*",
        "/sitemap-1.xml": "*/*",
        "/sparql?query=SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g": "text/csv",
    }

    def published(client):
        eventually(lambda: both_show(client, "/health", '"ok"'))
        texts = [client.get(path, headers={"Accept": accept}).text for path, accept in asked.items()]
        return [re.sub(r"<responseDate>[^<]*", "", text) for text in texts]

    before = published(admin)
    assert admin.post("/accounts/password/1/hush", headers={"X-CSRFToken": ""}).status_code == 403
    logged = site.stop()
    assert "/accounts/password/1/[token]" in [json.loads(line).get("path") for line in logged.splitlines()]
    assert "hush" not in logged + (site.proxy.folder / "pressmark.log").read_text()

    site.start(new)
    with site.proxy.client(new) as client:
        assert all(old in text for text in before)
        assert published(client) == [text.replace(old, new) for text in before]
    assert admin.get("/").status_code == 400
