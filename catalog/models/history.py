"""A record's history: its revisions, and the changesets that group them."""

from django.db import models

from accounts.models import User

from .record import Record


class Changeset(models.Model):
    """One operation, which may have changed several records: who did it, when and why."""

    user = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="changesets")
    created = models.DateTimeField()
    reason = models.TextField()

    def __str__(self) -> str:
        return self.reason


class Revision(models.Model):
    """A record as one changeset left it. Rows are only ever added."""

    record = models.ForeignKey(Record, on_delete=models.PROTECT, related_name="revisions", db_index=False)
    number = models.PositiveIntegerField()
    changeset = models.ForeignKey(Changeset, on_delete=models.PROTECT, related_name="revisions")
    document = models.JSONField()
    deleted = models.BooleanField(default=False)
    source_digest = models.TextField(blank=True)
    edited = models.BooleanField(default=False)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("record", "number"), name="one_revision_a_number"),)

    def __str__(self) -> str:
        return f"{self.record_id}, revision {self.number}"
