"""The `pressmark resetlink` command, which prints a password reset link."""

from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from accounts import password_links
from accounts.models import User


class Command(BaseCommand):
    help = "Print a link with which somebody can choose a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: str, username: str, **options: Any) -> None:
        user = User.objects.filter(username=User.normalize_username(username), is_active=True).first()
        if user is None:
            known = ", ".join(User.objects.administrators().values_list("username", flat=True))
            advice = (
                f"Administrators: {known}." if known else "`pressmark serve` prints a link to create one."
            )
            raise CommandError(f"There is no active account {username!r}. {advice}", returncode=2)
        self.stdout.write(password_links.issue(user).url)
