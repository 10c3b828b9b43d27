"""Merges of duplicate records. The loser stays as a tombstone that redirects to the survivor."""

from collections.abc import Iterable
from typing import Self

from django.db import models
from django.urls import reverse

from accounts.models import User

from .history import Changeset
from .record import Record, get_editable_teams


class MergeQuerySet(models.QuerySet["Merge"]):
    def in_force(self) -> Self:
        """Select the merges that have not been undone."""
        return self.filter(undoing=None)

    def open_to(self, user: User) -> Self:
        """Select the merges in which this user may edit both records."""
        teams = get_editable_teams(user)
        return self.filter(loser__team__in=teams, survivor__team__in=teams)


class Merge(models.Model):
    """The merging of one record, the loser, into another, the survivor."""

    changeset = models.OneToOneField(Changeset, on_delete=models.PROTECT, related_name="merge")
    loser = models.ForeignKey(Record, on_delete=models.PROTECT, related_name="merges_lost")
    survivor = models.ForeignKey(Record, on_delete=models.PROTECT, related_name="merges_survived")
    undoing = models.OneToOneField(
        Changeset, null=True, on_delete=models.PROTECT, related_name="undone_merge"
    )

    objects = MergeQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)
        constraints = (
            models.UniqueConstraint(
                fields=("loser",), condition=models.Q(undoing=None), name="one_merge_in_force_a_loser"
            ),
        )

    def __str__(self) -> str:
        return f"{self.loser_id} into {self.survivor_id}"

    def get_absolute_url(self) -> str:
        return reverse("duplicates:merged", args=[self.pk])


def get_survivor_ids(record_ids: Iterable[str]) -> dict[str, str]:
    """Map each of these ids that was merged away to the id at the end of its chain of merges."""
    record_ids = set(record_ids)
    steps: dict[str, str] = {}
    asked = record_ids
    while asked:
        found = dict(Merge.objects.in_force().filter(loser__in=asked).values_list("loser", "survivor"))
        steps |= found
        asked = set(found.values()) - steps.keys()

    def end(record_id: str) -> str:
        for _ in steps:
            if record_id not in steps:
                break
            record_id = steps[record_id]
        return record_id

    return {record_id: end(record_id) for record_id in record_ids & steps.keys()}


def get_survivor(record: Record) -> Record | None:
    """Return the record that a tombstone was merged into, if any. That one may have been deleted since."""
    survivor_id = get_survivor_ids([record.id]).get(record.id) if record.deleted else None
    return Record.objects.get(pk=survivor_id) if survivor_id else None
