import signal

import pytest
from django.core.exceptions import ImproperlyConfigured
from rdflib import RDF

from config.server import database
from tests.installation import finish

STATEMENT = f"<http://example.org/work> <{RDF.type}> <http://id.loc.gov/ontologies/bibframe/Work> ."


def test_help_leads_with_our_commands_and_leaves_no_trace(installation):
    result = installation.run("--help")
    assert result.returncode == 0
    assert "  serve  " in result.stdout
    assert "makemigrations" not in result.stdout
    assert not installation.home.exists()


def test_converting_needs_neither_database_nor_data_folder(installation):
    (installation.folder / "work.nt").write_text(f"{STATEMENT}\n")
    result = installation.run("convert", "work.nt", "--to=bibliotek-o", "--format=nt")
    assert result.returncode == 0
    assert STATEMENT in result.stdout
    assert not installation.home.exists()


def test_a_reader_that_stops_early_causes_no_traceback(installation):
    process = installation.start("--help")
    process.stdout.close()
    assert process.stderr.read() == ""
    assert process.wait() == 128 + signal.SIGPIPE


@pytest.mark.parametrize(("arguments", "status"), [(["resetlink", "--help"], 0), (["resetlink"], 2)])
def test_usage_is_explained_without_starting_the_database(installation, arguments, status):
    result = installation.run(*arguments)
    assert result.returncode == status
    assert (result.stdout + result.stderr).startswith("usage: pressmark resetlink")
    assert not installation.home.exists()


def test_a_mistyped_command_gets_a_suggestion(installation):
    result = installation.run("sevre")
    assert result.returncode == 2
    assert result.stderr == "pressmark: There is no command 'sevre'. Did you mean serve?\n"


def test_an_unusable_setting_is_refused_in_one_line(installation):
    result = installation.run("serve", PRESSMARK_PRIVATE="maybe")
    assert result.returncode == 2
    assert result.stderr == "pressmark: PRESSMARK_PRIVATE must be 1 or 0, not 'maybe'.\n"


def test_a_data_folder_that_cannot_be_made_is_refused_in_one_line(installation):
    (installation.folder / "file").touch()
    result = installation.run("resetlink", "anyone", PRESSMARK_HOME=str(installation.folder / "file"))
    assert result.returncode == 2
    [line] = result.stderr.splitlines()
    assert line.startswith(f"pressmark: Cannot use the database in {installation.folder / 'file'}")


def test_commands_that_start_together_share_one_new_database(installation):
    code = "from accounts.models import Team; print(Team.objects.default().pk)"
    processes = [
        installation.start("shell", "--verbosity=0", "--command", code, LC_ALL="xx_XX.UTF-8")
        for _ in range(2)
    ]
    first, second = (finish(process) for process in processes)
    assert (first.returncode, first.stderr, second.returncode, second.stderr) == (0, "", 0, "")
    assert first.stdout == second.stdout
    assert installation.postgres() is None


def test_postgres_before_15_is_refused():
    database.require_version(150_000)
    with pytest.raises(ImproperlyConfigured, match="Postgres 14 server, and Pressmark needs 15"):
        database.require_version(140_012)
