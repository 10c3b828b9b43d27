"""Import jobs: their uploaded files, progress and reports."""

from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import Team, User
from catalog.description.kinds import mint_id

from .history import Changeset
from .record import Record, get_editable_teams


class ImportState(models.TextChoices):
    """The stages of an import job."""

    DRAFT = "draft", "Not started"
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done", "Finished"
    CANCELLED = "cancelled"
    FAILED = "failed"
    UNDOING = "undoing", "Being undone"
    UNDONE = "undone"


class ImportResult(models.TextChoices):
    """What an import, or its undoing, did with a record."""

    CREATED = "created", "New"
    MATCHED = "matched", "Already here"
    UPDATED = "updated"
    HELD = "held", "Held back"
    REFUSED = "refused"
    SKIPPED = "skipped", "Not bibliographic"
    REMOVED = "removed"
    RESTORED = "restored", "Put back"
    KEPT = "kept"


UNDER_WAY = (ImportState.WAITING, ImportState.RUNNING)
STOPPED = (ImportState.CANCELLED, ImportState.FAILED)


class ImportQuerySet(models.QuerySet["Import"]):
    def open_to(self, user: User) -> Self:
        """Select the imports of the teams that this user catalogues for."""
        return self.filter(team__in=get_editable_teams(user))


class Import(models.Model):
    """A job that imports files into one team's records."""

    name = models.TextField()
    team = models.ForeignKey(Team, on_delete=models.PROTECT, related_name="imports")
    user = models.ForeignKey(
        User, null=True, on_delete=models.PROTECT, related_name="imports", help_text="None for a command."
    )
    overwrite = models.BooleanField(default=False)
    key = models.TextField(default=mint_id, help_text="Marks the records that it came with.")
    state = models.CharField(max_length=10, choices=ImportState, default=ImportState.DRAFT)
    created = models.DateTimeField(default=timezone.now)
    modified = models.DateTimeField(default=timezone.now)
    units_done = models.PositiveIntegerField(default=0, help_text="Where to resume.")
    share_done = models.FloatField(null=True, help_text="From 0 to 1, if that can be told.")
    attempts = models.PositiveSmallIntegerField(default=0, help_text="Since it last made progress.")
    counts = models.JSONField(default=dict, help_text="Of its report's lines, by result.")
    failure = models.TextField(blank=True)
    changesets = models.ManyToManyField(Changeset, related_name="imports")

    objects = ImportQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("exchange:import", args=[self.pk])

    def transition(self, origins: tuple[ImportState, ...], state: ImportState, **fields: object) -> bool:
        """Change to `state` if the job is still in one of `origins`, and return whether it was.

        The check is atomic, since another request or process may change the state too.
        """
        unmoved = Import.objects.filter(pk=self.pk, state__in=origins)
        moved = unmoved.update(state=state, modified=timezone.now(), **fields)
        self.refresh_from_db()
        return bool(moved)

    @property
    def tally(self) -> list[tuple[ImportResult, int]]:
        """The number of report lines with each result that occurs."""
        return [(result, self.counts[result]) for result in ImportResult if self.counts.get(result)]

    @property
    def is_under_way(self) -> bool:
        return self.state in UNDER_WAY

    @property
    def is_busy(self) -> bool:
        return self.is_under_way or self.state == ImportState.UNDOING

    @property
    def can_resume(self) -> bool:
        return self.state in STOPPED and self.uploads.exists()

    @property
    def can_undo(self) -> bool:
        if self.state == ImportState.UNDONE:
            return bool(self.counts.get(ImportResult.KEPT))
        return not self.is_busy and self.changesets.exists()


class Upload(models.Model):
    """An uploaded file, stored in the database so that the workers of every host can read it."""

    job = models.ForeignKey(Import, on_delete=models.CASCADE, related_name="uploads")
    name = models.TextField()
    size = models.PositiveBigIntegerField()

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.name


class UploadChunk(models.Model):
    """One of the consecutive pieces in which an upload's bytes are stored."""

    upload = models.ForeignKey(Upload, on_delete=models.CASCADE, related_name="chunks")
    data = models.BinaryField()

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"A chunk of upload {self.upload_id}"


class ReportLine(models.Model):
    """A line of an import's report: what the import, or its undoing, did with one record."""

    job = models.ForeignKey(Import, on_delete=models.CASCADE, related_name="lines")
    result = models.CharField(max_length=10, choices=ImportResult)
    position = models.TextField(blank=True, help_text="The file, and the place in it.")
    kind = models.CharField(max_length=8, blank=True)
    label = models.TextField(blank=True)
    source_iri = models.TextField(blank=True)
    record = models.ForeignKey(Record, null=True, on_delete=models.PROTECT, related_name="+", db_index=False)
    notes = ArrayField(models.TextField(), default=list, help_text="Causes, repairs and what was not mapped.")

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return f"{self.position}: {self.result}"
