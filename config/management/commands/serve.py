"""The `pressmark serve` command, which runs the site with its job worker, database and triple store."""

import errno
import os
from argparse import ArgumentParser, ArgumentTypeError
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from accounts import password_links
from accounts.models import User
from config.environment import DEFAULT_HOST, DEFAULT_PORT
from config.server import database, supervisor, triple_store, web


def parse_port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


class Command(BaseCommand):
    help = "Run the site and a job worker, and the database and triple store unless settings name others."

    # It prepares the database itself, once it knows that the port is free.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--host", default=DEFAULT_HOST, help="address to listen on (default: %(default)s)"
        )
        parser.add_argument(
            "--port", type=parse_port, default=DEFAULT_PORT, help="0 picks a free one (default: %(default)s)"
        )
        parser.add_argument("--workers", type=int, default=2, help="web processes (default: %(default)s)")
        parser.add_argument("--demo", action="store_true", help="add the sample records to a new catalog")

    def handle(self, *args: str, host: str, port: int, workers: int, demo: bool, **options: Any) -> None:
        endpoint = self.find_free_endpoint(host, port)
        # The settings were read before the port was known. Workers read theirs from the environment.
        base_url = settings.BASE_URL if os.environ.get("PRESSMARK_BASE_URL") else endpoint.url
        settings.BASE_URL = os.environ["PRESSMARK_BASE_URL"] = base_url

        with database.prepare():
            if demo:
                call_command("samples", if_new=True)
            is_set_up = User.objects.administrators().exists()
        try:
            settings.HOME.remember_address(base_url)
        except OSError as error:
            raise CommandError(
                f"Cannot write to {settings.HOME.path}: {error.strerror}.", returncode=2
            ) from error

        set_up_link = None if is_set_up else password_links.build_set_up_link()
        with supervisor.supervise_postgres(), triple_store.supervise(), supervisor.supervise_job_worker():
            web.serve(endpoint, workers=workers, when_listening=partial(self.announce, endpoint, set_up_link))

    def find_free_endpoint(self, host: str, port: int) -> web.Endpoint:
        try:
            return web.Endpoint.find_free(host, port)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                reason = f"Port {port} is in use. Stop what is using it, or choose another with --port."
            else:
                reason = f"Cannot listen on {host} port {port}: {error.strerror}."
            raise CommandError(reason, returncode=2) from error

    def announce(self, endpoint: web.Endpoint, set_up_link: str | None) -> None:
        """Print the site's URL, and the set-up link if there is one."""
        lines = [f"Pressmark is running at {endpoint.url}/ (Ctrl-C stops it)."]
        if endpoint.url != settings.BASE_URL:
            lines.append(f"Its public address is {settings.BASE_URL}/.")
        elif endpoint.is_wildcard:
            lines.append("To reach it from other computers, set PRESSMARK_BASE_URL to the address they use.")
        if set_up_link:
            lines += ["Create the first administrator with this link, which works once:", f"  {set_up_link}"]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
