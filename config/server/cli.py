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
USAGE_ERROR_STATUS = 2

# Django's own commands that must see the schema unmigrated, or that need no database.
COMMANDS_WITHOUT_MIGRATION = frozenset(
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
    """Run the command that `sys.argv` names."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    signal.signal(signal.SIGTERM, _exit_on_signal)
    try:
        _set_up_django()
        _dispatch(sys.argv[1:])
        sys.stdout.flush()
    except ImproperlyConfigured as error:
        _exit_with_error(str(error))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # The reader closed the pipe, as `| head` does. Python would raise again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)


def _set_up_django() -> None:
    """Set up Django, and exempt what it loads from garbage collection: that lives as long as the process."""
    gc.disable()
    django.setup()
    gc.freeze()
    gc.enable()


def _dispatch(arguments: list[str]) -> None:
    match arguments:
        case [] | ["help" | "--help" | "-h"]:
            sys.stdout.write(_format_help())
        case ["version" | "--version"]:
            sys.stdout.write(f"{version(PROGRAM)}\n")
        case ["help", *_]:
            ManagementUtility([PROGRAM, *arguments]).execute()
        case [name, *options]:
            _run_command(name, options)


def _run_command(name: str, options: list[str]) -> None:
    commands = get_commands()
    if name not in commands:
        guesses = get_close_matches(name, commands, n=1)
        advice = f"Did you mean {guesses[0]}?" if guesses else f"See {PROGRAM} --help."
        _exit_with_error(f"There is no command {name!r}. {advice}")
    command = load_command_class(commands[name], name)

    with ExitStack() as stack:
        if getattr(command, "needs_database", name not in COMMANDS_WITHOUT_MIGRATION):
            # Parsing first answers --help and mistyped options without starting Postgres.
            parser = command.create_parser(PROGRAM, name)
            parser.called_from_command_line = True
            parser.parse_args(options)
            stack.enter_context(database.prepare())
        try:
            # Without --traceback, Django would report the error itself, under the name of its class.
            command.run_from_argv([PROGRAM, name, "--traceback", *options])
        except CommandError as error:
            if "--traceback" in options:
                raise
            _exit_with_error(str(error), error.returncode)


def _format_help() -> str:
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


def _exit_with_error(reason: str, status: int = USAGE_ERROR_STATUS) -> NoReturn:
    sys.stderr.write(f"{PROGRAM}: {reason}\n")
    sys.exit(status)


def _exit_on_signal(number: int, frame: FrameType | None) -> NoReturn:
    """Exit normally. By default a signal skips Python's exit handlers, one of which stops Postgres."""
    sys.exit(128 + number)


if __name__ == "__main__":
    main()
