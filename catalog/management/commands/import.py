"""``pressmark import``: imports files, or undoes an import."""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import Error
from django.template.defaultfilters import pluralize
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from accounts.models import Team
from catalog.crosswalks.rda import RdaMapping
from catalog.description import Kind
from catalog.exchange.files import SOME_REFUSED, UNUSABLE
from catalog.exchange.jobs import inputs, liveness, runner
from catalog.exchange.jobs.report import build_import_name
from catalog.exchange.mapping_option import add_mapping_argument, load_mapping_option
from catalog.models.imports import UNDER_WAY, Import, ImportResult, ImportState, ReportLine
from catalog.store.outages import diagnose_outage


class Command(BaseCommand):
    help = "Add the records in these files to the catalog, or undo an import."

    def add_arguments(self, parser: ArgumentParser) -> None:
        what = parser.add_mutually_exclusive_group(required=True)
        what.add_argument(
            "files", nargs="*", default=[], type=Path, metavar="FILE", help="A file, an archive or a folder."
        )
        what.add_argument("--undo", type=int, metavar="NUMBER", help="Undo the import with this number.")
        parser.add_argument(
            "--team", metavar="NAME", help="The team that will own them; by default, the oldest."
        )
        parser.add_argument("--overwrite", action="store_true", help="Replace records that were edited here.")
        add_mapping_argument(parser)

    def handle(self, *args: Any, files: list[Path], undo: int | None, **options: Any) -> None:
        if undo is not None:
            self.undo(undo)
            return
        mapping = load_mapping_option(options["mapping"], self.log)
        name = build_import_name([path.absolute().name for path in files])
        job = Import(name=name, team=_get_team(options["team"]), overwrite=options["overwrite"])
        with liveness.liveness_lock(job), _record_failure(job):
            added = self.store(job, files, mapping)
        self.log(f"Import {job.pk}: {_format_summary(job, added)}")
        refused = job.counts.get(ImportResult.REFUSED, 0)
        if job.state != ImportState.DONE:
            raise CommandError("It was cancelled before the end.", returncode=SOME_REFUSED)
        if refused + job.counts.get(ImportResult.SKIPPED, 0) == sum(job.counts.values()):
            raise CommandError("Nothing could be used.", returncode=UNUSABLE)
        if refused:
            raise CommandError(f"{refused:,} refused; the rest are stored.", returncode=SOME_REFUSED)

    def store(self, job: Import, paths: list[Path], mapping: RdaMapping | None) -> Counter[str]:
        """Run the import with a progress bar, and return how many records of each kind were added."""
        added: Counter[str] = Counter()
        columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}"), TimeElapsedColumn())
        console = Console(stderr=True)
        with Progress(*columns, console=console, transient=True, disable=not self.stderr.isatty()) as bar:
            task = bar.add_task("Reading", total=None)
            for lines in runner.run_batches(job, inputs.from_paths(paths), mapping):
                added.update(line.kind for line in lines if line.result == ImportResult.CREATED)
                for note in _format_notes(lines):
                    if bar.disable:
                        self.log(note)
                    else:
                        console.out(note, highlight=False)
                bar.update(task, description=f"{sum(job.counts.values()):,} records")
                if job.share_done:
                    bar.update(task, total=1, completed=job.share_done)
        return added

    def undo(self, number: int) -> None:
        job = Import.objects.filter(pk=number).first()
        if job:
            liveness.fail_if_abandoned(job)
        if job is None or not job.can_undo:
            raise CommandError(f"Import {number} {_why_not_undoable(job)}.", returncode=UNUSABLE)
        runner.undo_job(job, by=None)
        for note in _format_notes(job.lines.filter(result=ImportResult.KEPT)):
            self.log(note)
        results = (ImportResult.REMOVED, ImportResult.RESTORED, ImportResult.KEPT)
        tally = ", ".join(f"{job.counts.get(each, 0):,} {each.label.lower()}" for each in results)
        self.log(f"Import {job.pk} is undone: {tally}")

    def log(self, line: str) -> None:
        self.stderr.write(line, style_func=str)


@contextmanager
def _record_failure(job: Import) -> Iterator[None]:
    """Mark the import as failed on an error, or as cancelled on an interrupt."""
    try:
        yield
    except Exception as error:
        # If the database is down, whoever next looks at the import will find it abandoned.
        with suppress(Error):
            runner.mark_failed(job, error)
        if outage := diagnose_outage(error):
            advice = "Run the command again to finish: nothing will be doubled."
            raise CommandError(f"{outage.title}. {advice}", returncode=SOME_REFUSED) from error
        raise
    except BaseException:
        job.transition(UNDER_WAY, ImportState.CANCELLED)
        raise


def _get_team(name: str | None) -> Team:
    team = Team.objects.filter(name__iexact=name).first() if name else Team.objects.default()
    if team is None:
        names = ", ".join(Team.objects.values_list("name", flat=True)) or "none yet"
        raise CommandError(f"There is no team called “{name}”. Teams: {names}.", returncode=UNUSABLE)
    return team


def _why_not_undoable(job: Import | None) -> str:
    if job is None:
        return "does not exist"
    return "is still running; cancel it on its page first" if job.is_busy else "has left nothing to undo"


def _format_notes(lines: Iterable[ReportLine]) -> Iterable[str]:
    for line in lines:
        parts = (line.position, line.result, f"“{line.label}”" if line.label else "")
        yield from (": ".join(filter(None, [*parts, note])) for note in line.notes)


def _format_summary(job: Import, added: Counter[str]) -> str:
    kinds = [f"{count:,} {kind.label}{pluralize(count)}" for kind in Kind if (count := added[kind])]
    others = [f"{count:,} {each.label.lower()}" for each, count in job.tally if each != ImportResult.CREATED]
    return "; ".join([f"added {', '.join(kinds) or 'nothing'}", *others])
