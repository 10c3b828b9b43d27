"""The `pressmark` command: Django's command runner, with a database that is ready when a command starts."""

import gc
import os
import signal
import sys
from contextlib import ExitStack
from difflib import get_close_matches
from importlib.metadata import version
from types import FrameType
from typing import NoReturn

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, ManagementUtility, get_commands, load_command_class

from . import database

PROGRAM = "pressmark"
UNUSABLE_INPUT = 2

# Django's own commands that must find the schema as it stands, or have no use for one.
UNMIGRATED = frozenset(
    {
        "check",
        "collectstatic",
        "diffsettings",
        "findstatic",
        "makemigrations",
        "migrate",
        "showmigrations",
        "sqlmigrate",
        "squashmigrations",
    }
)


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    signal.signal(signal.SIGTERM, _exit_in_good_order)
    try:
        _set_up()
        _dispatch(sys.argv[1:])
        sys.stdout.flush()
    except ImproperlyConfigured as error:
        _refuse(str(error))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # The reader has had enough, as with `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)


def _set_up() -> None:
    """What loads now lives as long as the process, so the cycle collector need never look at it."""
    gc.disable()
    django.setup()
    gc.freeze()
    gc.enable()


def _dispatch(arguments: list[str]) -> None:
    match arguments:
        case [] | ["help" | "--help" | "-h"]:
            sys.stdout.write(_overview())
        case ["version" | "--version"]:
            sys.stdout.write(f"{version(PROGRAM)}\n")
        case ["help", *_]:
            ManagementUtility([PROGRAM, *arguments]).execute()
        case [name, *options]:
            _run(name, options)


def _run(name: str, options: list[str]) -> None:
    commands = get_commands()
    if name not in commands:
        guesses = get_close_matches(name, commands, n=1)
        advice = f"Did you mean {guesses[0]}?" if guesses else f"See {PROGRAM} --help."
        _refuse(f"There is no command {name!r}. {advice}")
    command = load_command_class(commands[name], name)

    with ExitStack() as stack:
        if getattr(command, "needs_database", name not in UNMIGRATED):
            # Parsing first answers --help and mistyped options without starting Postgres.
            parser = command.create_parser(PROGRAM, name)
            parser.called_from_command_line = True
            parser.parse_args(options)
            stack.enter_context(database.ready())
        try:
            # Without --traceback, Django would report the error itself, under the name of its class.
            command.run_from_argv([PROGRAM, name, "--traceback", *options])
        except CommandError as error:
            if "--traceback" in options:
                raise
            _refuse(str(error), error.returncode)


def _overview() -> str:
    own = {name: app for name, app in sorted(get_commands().items()) if app in settings.PRESSMARK_APPS}
    width = max(map(len, own), default=0)
    lines = [f"usage: {PROGRAM} COMMAND [options]", "", "Commands:"]
    for name, app in own.items():
        summary = load_command_class(app, name).help.partition("\n")[0]
        lines.append(f"  {name:{width}}  {summary}")
    lines += [
        "",
        f"`{PROGRAM} COMMAND --help` lists a command's options.",
        f"Django's commands work too; `{PROGRAM} help --commands` lists them all.",
    ]
    return "\n".join(lines) + "\n"


def _refuse(reason: str, status: int = UNUSABLE_INPUT) -> NoReturn:
    sys.stderr.write(f"{PROGRAM}: {reason}\n")
    sys.exit(status)


def _exit_in_good_order(number: int, frame: FrameType | None) -> NoReturn:
    """By default a signal ends Python without its exit handlers, one of which stops Postgres."""
    sys.exit(128 + number)


if __name__ == "__main__":
    main()
