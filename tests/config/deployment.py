"""The system's own Postgres and nginx, run from a temporary folder on ports that were free."""

import os
import re
import shutil
import signal
import ssl
import subprocess
from contextlib import contextmanager
from pathlib import Path

import httpx
import psycopg
import pytest

from config.server.database import MIN_POSTGRES_VERSION
from config.server.web import Endpoint
from tests.conftest import CHECKOUT
from tests.waits import SECONDS_BEFORE_GIVING_UP, eventually

HOSTS = ("catalog.example.org", "library.example.net")
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
http {
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; uwsgi_temp_path unused; scgi_temp_path unused;
    add_header Served-By $upstream_addr always;
    include site.conf;
}
"""


def programs():
    """nginx, and the folder of the oldest Postgres that will do."""
    versions = {
        int(each.parts[-3]): each.parent for each in Path("/usr/lib/postgresql").glob("??/bin/initdb")
    }
    usable = [folder for version, folder in sorted(versions.items()) if version >= MIN_POSTGRES_VERSION]
    nginx = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    if not (nginx and usable and shutil.which("openssl")):
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("These need Debian's postgresql, nginx and openssl, which `make test` installs as root.")
    return nginx, usable[0]


def free_port():
    return Endpoint.find_free("127.0.0.1", 0).port


@contextmanager
def running(command, stop, **options):
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.send_signal(stop)


@contextmanager
def postgres(binaries, folder):
    """The URL of an empty database, for a role that owns it and can do no more."""
    folder.mkdir()
    how = {"cwd": folder, "env": {"LC_ALL": "C"}, "user": "nobody" if os.geteuid() == 0 else None}
    if how["user"]:
        shutil.chown(folder, how["user"])
    # Unlike the embedded database, it sorts as English does and keeps another time.
    options = ["--encoding=UTF8", "--locale-provider=icu", "--icu-locale=en", "--auth-host=scram-sha-256"]
    initdb = [binaries / "initdb", "--no-sync", "--username=postgres", *options, folder]
    subprocess.run(initdb, check=True, capture_output=True, **how)
    port = free_port()
    listen = ["-h", "127.0.0.1", "-p", str(port), "-k", folder, "--timezone=Asia/Tokyo"]
    with running([binaries / "postgres", "-F", "-D", folder, *listen], signal.SIGQUIT, **how):
        is_ready = [binaries / "pg_isready", "--quiet", f"--host={folder}", f"--port={port}"]
        eventually(lambda: subprocess.call(is_ready) == 0)
        with psycopg.connect(host=str(folder), port=port, user="postgres", autocommit=True) as connection:
            connection.execute("CREATE ROLE pressmark LOGIN PASSWORD 'shelfmark'")
            connection.execute("CREATE DATABASE catalog OWNER pressmark")
        yield f"postgres://pressmark:shelfmark@127.0.0.1:{port}/catalog"


class Proxy:
    """nginx with the manual's configuration, in which only ports and paths are changed."""

    def __init__(self, program, folder):
        self.program, self.folder = program, folder
        self.ports = {"http": free_port(), "https": free_port()}
        folder.mkdir()
        names = ",".join(f"DNS:{host}" for host in HOSTS)
        make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout catalog.key -out catalog.pem"
        command = [*make.split(), "-addext", f"subjectAltName={names}"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    @contextmanager
    def in_front_of(self, first, second):
        site = re.search(
            r"```nginx\n(.*?)```", (CHECKOUT / "docs/administrator/production.md").read_text(), re.DOTALL
        )[1]
        changes = {
            ":8000;": f":{first.port};",
            ":8001;": f":{second.port};",
            "listen 80;": f"listen 127.0.0.1:{self.ports['http']};",
            "listen 443 ": f"listen 127.0.0.1:{self.ports['https']} ",
            "/etc/ssl": str(self.folder),
            "/var/log/nginx": str(self.folder),
        }
        for old, new in changes.items():
            assert old in site
            site = site.replace(old, new)
        (self.folder / "site.conf").write_text(site)
        (self.folder / "nginx.conf").write_text(NGINX)
        command = [self.program, "-p", self.folder, "-c", "nginx.conf", "-e", "error.log"]
        with running(command, signal.SIGTERM) as process:
            # It writes this file once the ports are its own.
            eventually(lambda: process.poll() is not None or (self.folder / "nginx.pid").exists())
            assert process.poll() is None, (self.folder / "error.log").read_text()
            yield

    def client(self, host=HOSTS[0], address="127.0.0.1"):
        trust = ssl.create_default_context(cafile=self.folder / "catalog.pem")
        return httpx.Client(
            base_url=f"https://{host}",
            headers={"Accept": "text/html", "Origin": f"https://{host}"},
            transport=_ToProxy(self.ports, verify=trust, local_address=address),
            timeout=SECONDS_BEFORE_GIVING_UP,
            trust_env=False,
        )


class _ToProxy(httpx.HTTPTransport):
    """Stands in for DNS: whatever host a request names, it goes to the proxy."""

    def __init__(self, ports, **options):
        super().__init__(**options)
        self.ports = ports

    def handle_request(self, request):
        url = request.url.copy_with(host="127.0.0.1", port=self.ports[request.url.scheme])
        extensions = request.extensions | {"sni_hostname": request.url.host}
        return super().handle_request(
            httpx.Request(
                request.method, url, headers=request.headers, stream=request.stream, extensions=extensions
            )
        )
