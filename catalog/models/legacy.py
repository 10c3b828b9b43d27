"""Legacy text that awaits clean-up, and the decisions that have been made on it."""

from typing import Self

from django.db import models

from accounts.models import User
from catalog.description.legacy import LegacyKind

from .history import Changeset, Revision
from .record import Record, get_editable_teams


class LegacyTextQuerySet(models.QuerySet["LegacyText"]):
    def open_to(self, user: User) -> Self:
        """Select the legacy texts in records that this user may edit."""
        return self if user.is_administrator else self.filter(record__team__in=get_editable_teams(user))


class LegacyText(models.Model):
    """A legacy literal that occurs in a live record, once or more. It can be rebuilt from the records."""

    record = models.ForeignKey(Record, on_delete=models.CASCADE, related_name="legacy_texts")
    kind = models.CharField(max_length=8, choices=[(kind.value, kind.label) for kind in LegacyKind])
    text = models.TextField()
    key = models.CharField(
        max_length=24, db_collation="C", help_text="Of the kind and the text, which may be too long to index."
    )

    objects = LegacyTextQuerySet.as_manager()

    class Meta:
        indexes = (models.Index(fields=("key",), name="legacy_text_key"),)

    def __str__(self) -> str:
        return self.text


class CleanupQuerySet(models.QuerySet["Cleanup"]):
    def open_to(self, user: User) -> Self:
        """Select the clean-ups that changed a record of this user's teams."""
        revisions = Revision.objects.filter(
            changeset=models.OuterRef("changeset"), record__team__in=get_editable_teams(user)
        )
        return self.filter(models.Exists(revisions))


class Cleanup(models.Model):
    """A decision on one legacy text, with the changeset that applied it."""

    changeset = models.OneToOneField(Changeset, on_delete=models.PROTECT, related_name="cleanup")
    text = models.TextField()
    outcome = models.TextField(help_text="What the text became, in words.")
    records = models.PositiveIntegerField(help_text="How many it changed, not counting new Agents.")
    undone = models.BooleanField(default=False, help_text="Whether every record has been put back.")

    objects = CleanupQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.text
