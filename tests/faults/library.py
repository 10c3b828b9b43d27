"""A real `pressmark serve`, seen from outside: its processes, its pages and its database."""

import json
import os
from contextlib import contextmanager
from itertools import count

import httpx
import psutil
import psycopg

from tests.catalog.records import EX, PROLOGUE, title
from tests.waits import SECONDS_BEFORE_GIVING_UP, eventually

ROUNDS = int(os.environ.get("PRESSMARK_FAULT_ROUNDS", "1"))
CATALOGUERS = 20
CSRF = "c" * 32

_STAFF = f"""
import json
from django.test import Client
from accounts import tokens
from accounts.models import Role, Team, User

team, staff = Team.objects.default(), []
for number in range({CATALOGUERS}):
    user, client = User.objects.create_user(f"test-cataloguer-{{number}}", role=Role.CATALOGUER), Client()
    user.teams.add(team)
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    staff.append((client.cookies["sessionid"].value, tokens.issue(user, "A test")))
print(json.dumps([team.pk, staff]))
"""
_DERIVED = (
    "SELECT record_id, top_id, vector, facets, terms FROM catalog_searchentry",
    "SELECT source_id, predicate, target_id, direct FROM catalog_link",
    "SELECT record_id, filed, key, text FROM catalog_heading",
    "SELECT record_id, kind, key, text FROM catalog_legacytext",
)
_AT_ODDS_WITH_HISTORY = """
    SELECT id FROM catalog_record r
    WHERE ARRAY(SELECT number FROM catalog_revision WHERE record_id = r.id ORDER BY 1)
        <> ARRAY(SELECT generate_series(1, revision))
    OR document <> (SELECT document FROM catalog_revision WHERE (record_id, number) = (r.id, revision))"""
_serial = count()


def unique_word():
    return f"mark{next(_serial):06}"


def book(name, agents, copies=1):
    """Turtle for a Work, and for Instances that each have an Item."""
    by = ", ".join(f"[ a bib:AuthorActivity ; bib:hasAgent :{agent} ]" for agent in agents)
    return f":{name} a bf:Work, bf:Text ; {title(name)} ; bib:hasActivity {by} .\n" + "".join(
        f""":{name}-i{n} a bf:Instance, bf:Print, bib:Volume ; bf:instanceOf :{name} ; {title(name)} .
        :{name}-c{n} a bf:Item ; bf:itemOf :{name}-i{n} ;
            bf:identifiedBy [ a bf:ShelfMark ; rdf:value "{name}" ] .\n"""
        for n in range(copies)
    )


def person(name):
    return f':{name} a foaf:Person ; foaf:name "{name}" .\n'


class Library:
    def __init__(self, installation):
        self.installation, self.folder = installation, installation.folder
        self.temporary = self.folder / "temporary"
        self.temporary.mkdir()
        installation.environment |= {"PRESSMARK_SPARQL_URL": "off", "TMPDIR": str(self.temporary)}
        self.server = installation.serve("--workers=2")
        self.team, staff = json.loads(self.command("shell", "--verbosity=0", "--command", _STAFF))
        self.clients = [self._client(session) for session, _ in staff]
        self.tokens = [token for _, token in staff]

    def _client(self, session):
        return httpx.Client(
            base_url=self.server.url,
            headers={"Cookie": f"sessionid={session}; csrftoken={CSRF}", "Connection": "close"},
            timeout=SECONDS_BEFORE_GIVING_UP,
            trust_env=False,
            verify=False,  # There is no TLS here, and loading the certificates twenty times is slow.
        )

    def command(self, *arguments):
        result = self.installation.run(*arguments)
        assert result.returncode == 0, self.log()[-2000:]
        return result.stdout

    def log(self):
        return (self.folder / "log").read_text()

    def connect(self, **options):
        return psycopg.connect(host=str(self.installation.home / "postgres"), user="postgres", **options)

    def rows(self, sql, *parameters):
        with self.connect() as connection:
            cursor = connection.execute(sql, parameters or None)
            return cursor.fetchall() if cursor.description else []

    def children(self, sign):
        return [
            each
            for each in psutil.Process(self.server.process.pid).children()
            if each.status() != psutil.STATUS_ZOMBIE and sign in " ".join(each.cmdline())
        ]

    def web_workers(self):
        return self.children("spawn_main")

    def wait_until_well(self):
        eventually(lambda: self.clients[0].get("/health").json()["status"] == "ok")
        eventually(lambda: self.clients[0].get("/imports/").status_code == 200)

    def upload(self, *files):
        """As the form does. Each file is a name and its content."""
        form = {"csrfmiddlewaretoken": CSRF, "team": self.team}
        return self.clients[0].post("/imports/", data=form, files=[("chosen", each) for each in files])

    @contextmanager
    def keeping_no_upload(self):
        kept = "SELECT (SELECT count(*) FROM catalog_import), (SELECT count(*) FROM catalog_uploadchunk)"
        before = self.rows(kept)
        yield
        assert self.rows(kept) == before
        assert list(self.temporary.iterdir()) == []

    def start_import(self, name, content):
        path = self.upload((name, content)).headers["Location"]
        assert self.clients[0].post(f"{path}/start", data={"csrfmiddlewaretoken": CSRF}).status_code == 302
        return int(path.rpartition("/")[2])

    def finished(self, number):
        """The state in which an import ends."""
        ended = "SELECT state FROM catalog_import WHERE id = %s AND state NOT IN ('waiting', 'running')"
        return eventually(lambda: self.rows(ended, number))[0][0]

    def load(self, turtle):
        """Import, and return the records' paths by the names that the Turtle gave them."""
        assert self.finished(self.start_import("books.ttl", (PROLOGUE + turtle).encode())) == "done"
        found = self.rows("SELECT source_iri, kind, id FROM catalog_record")
        return {iri.removeprefix(EX): f"/{kind}s/{record_id}" for iri, kind, record_id in found}

    def assert_sound(self):
        """Each record is its history's last revision, and `reindex` finds nothing to put right."""
        assert self.rows(_AT_ODDS_WITH_HISTORY) == []
        before = [sorted(self.rows(sql)) for sql in _DERIVED]
        self.command("reindex")
        for sql, rows in zip(_DERIVED, before, strict=True):
            assert sorted(self.rows(sql)) == rows
