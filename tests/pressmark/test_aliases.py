"""Programs written against the first release's import paths."""

import subprocess
import sys
from importlib import import_module
from importlib.metadata import version
from pkgutil import resolve_name

import pytest

import pressmark.aliases
from tests.catalog.marc_files import marc_book, marc_file
from tests.catalog.records import BOOK, PROLOGUE

# Every name in the first release's docs/architecture.md, by the module that had it.
OFFERED = {
    "accounts.access": "sign_in_required cataloguer_required administrator_required SignedInRequest",
    "vocab.builtin": "builtin",
    "vocab.cache": "current changing",
    "vocab.categories": "content_types carrier_types media_types categories category_named_by content_of "
    "carriers_of media_of most_specific misfits",
    "vocab.correspondences": "correspondences",
    "vocab.namespaces": "BF",
    "vocab.relationships": "relationships",
    "catalog.copying.deriving": "DERIVATIONS",
    "catalog.crosswalks.marc.formats": "FORMATS",
    "catalog.crosswalks.marc.materials": "Position",
    "catalog.crosswalks.marc.punctuation": "Punctuation",
    "catalog.crosswalks.marc.rules": "Rule Plain Whole Holder",
    "catalog.crosswalks.marc.slots": "Text Listed Link Words",
    "catalog.description": "Node",
    "catalog.description.framing": "Framing",
    "catalog.description.merging": "merge",
    "catalog.description.rdf.syntaxes": "Syntax SYNTAXES",
    "catalog.description.rdf.triples": "n_triples n_triples_part",
    "catalog.editor.sources": "SOURCES",
    "catalog.exchange.files": "files_at open_file files_in",
    "catalog.exchange.importing": "plan store_units batches Run",
    "catalog.exchange.readers": "READERS read_units",
    "catalog.harvest.oai.formats": "METADATA_FORMATS",
    "catalog.lookups.authorities": "AUTHORITY_FILES Authority Entity Hit Query",
    "catalog.lookups.outside": "get poll Call Rate Service",
    "catalog.models": "Record Revision Changeset SearchEntry terms_in_use",
    "catalog.models.changes": "changes_after",
    "catalog.models.lexemes": "Facet",
    "catalog.profiles.validation": "problems",
}

A_PROGRAM = """
from pressmark.accounts.models import Team
from pressmark.catalog import description, profiles
from pressmark.catalog.description import merging
from pressmark.catalog.exchange.files import files_at, files_in
from pressmark.catalog.exchange.importing import Run, batches, plan, store_units
from pressmark.catalog.exchange.readers import read_units
from pressmark.catalog.models import Record, terms_in_use
from pressmark.catalog.models.changes import changes_after
from pressmark.catalog.profiles import active, validation
from pressmark.vocab import cache, categories
from pressmark.vocab.namespaces import BF
from pathlib import Path

vocabulary, run = cache.current(), Run(Team.objects.default(), "A script")
print(sorted(each.action.value for each in plan(read_units(files_at([Path("book.ttl")]), vocabulary), run)))
for name in ("book.ttl", "book.mrc"):
    for batch in batches(read_units(files_in(Path(name).read_bytes(), name), vocabulary)):
        print([(each.action.value, each.label) for each in store_units(batch, run).outcomes])
print(len(changes_after(0, 100)), set(terms_in_use([BF.Text, BF.Cartography])))
work = Record.objects.using_terms([BF.Text]).get(label="Walden")
print([each.label for each in categories.content_of(vocabulary, work.description.root.types)])
base, mine, theirs = (work.fresh_description() for _ in range(3))
mine.root.add(BF.awards, description.Literal("A prize"))
theirs.root.set("http://bibliotek-o.org/ontology/hasPreferredTitle", [])
theirs.root.set(BF.title, [])
merged = merging.merge(base, mine, theirs)
print(merged.clashes, merged.description.root.text(BF.awards))
print(*validation.problems(merged.description, work.type, active.in_force(), vocabulary))
"""


def python(*arguments, **options):
    result = subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, check=False, **options
    )
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.strip()


def test_every_module_of_the_release_imports_as_one_of_todays(first_release):
    import_module("config.urls")  # It registers the path converters that the other URL modules use.
    paths = sorted(path.relative_to(first_release) for path in first_release.glob("pressmark/*/**/*.py"))
    assert len(paths) > 400
    for path in paths:
        module = import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
        assert module.__name__.partition(".")[0] in {"accounts", "catalog", "config", "vocab"}
        assert module is sys.modules[module.__name__]
        assert module.__spec__.name == module.__name__


@pytest.mark.parametrize("module", OFFERED)
def test_every_name_that_its_manual_offered_is_todays_object(module):
    for name in OFFERED[module].split():
        today = resolve_name(pressmark.aliases.current_path(f"pressmark.{module}.{name}"))
        assert getattr(import_module(f"pressmark.{module}"), name) is today


def test_every_alias_leads_somewhere_and_hides_nothing():
    import_module("config.urls")
    for old, current in pressmark.aliases.ALIASES.items():
        assert resolve_name(old) is resolve_name(current), old
        parent, _, name = old.rpartition(".")
        assert getattr(resolve_name(parent), name) is resolve_name(current), old


def test_what_never_existed_still_does_not():
    with pytest.raises(ModuleNotFoundError, match=r"pressmark\.catalog\.store\.nothing"):
        import_module("pressmark.catalog.store.nothing")
    assert not hasattr(import_module("pressmark.catalog.store"), "nothing")


@pytest.mark.parametrize("first", ["", "import catalog.description.envelope"])
def test_old_names_are_found_whichever_path_is_imported_first(first):
    code = f"""{first}
from pressmark.catalog import description
from pressmark.catalog.description import framing
from catalog.description.envelope import Envelope
print(framing.Framing is Envelope, description.merging.__name__)"""
    assert python("-c", code) == "True catalog.description.three_way_merge"


def test_a_program_prints_what_it_printed_with_the_release(first_release, installation):
    (installation.folder / "book.ttl").write_text(PROLOGUE + BOOK)
    (installation.folder / "book.mrc").write_bytes(marc_file("mrc", marc_book()))
    installation.program = [sys.executable, "-m", "pressmark.config.cli"]
    installation.environment["DJANGO_SETTINGS_MODULE"] = "pressmark.config.settings"
    elsewhere = {"PYTHONPATH": str(first_release), "PRESSMARK_HOME": str(installation.folder / "release")}

    printed = installation.python(A_PROGRAM)
    assert "('created', 'Łódź café')" in printed
    assert printed == installation.python(A_PROGRAM, **elsewhere)


def test_its_wsgi_module_serves_with_settings_built_on_its_settings_module(installation):
    (installation.folder / "our_settings.py").write_text("""
from pressmark.config.settings import *
ROOT_URLCONF = "pressmark.config.urls"
MIDDLEWARE = ["pressmark.config.proxies.ForwardedMiddleware", *MIDDLEWARE[1:]]
DATABASES["default"]["ENGINE"] = "pressmark.config.embedded"
""")
    assert installation.run("migrate", DJANGO_SETTINGS_MODULE="pressmark.config.settings").returncode == 0
    code = """
import httpx
from pressmark.config.wsgi import application
import config.wsgi
page = httpx.Client(transport=httpx.WSGITransport(application)).get("http://localhost/search?q=tides")
print(application is config.wsgi.application, page.status_code)"""
    environment = installation.environment | {"DJANGO_SETTINGS_MODULE": "our_settings"}
    assert python("-c", code, cwd=installation.folder, env=environment) == "True 200"


def test_the_script_that_it_installed_still_runs():
    code = "from pressmark.config.cli import main; main()"
    assert python("-c", code, "--version") == version("pressmark")
