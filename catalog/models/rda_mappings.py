"""The RDA mapping sheets that a library has uploaded."""

from datetime import datetime
from functools import lru_cache
from typing import Self

from django.db import models, transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from accounts.models import User
from catalog.crosswalks.rda import RdaMapping, read_sheets

from .imports import Upload


class MappingSheetQuerySet(models.QuerySet["MappingSheet"]):
    def in_force(self, at: datetime | None = None) -> Self:
        """Select the sheets in force now, or at an earlier time.

        An import that is resumed asks for its own start, since it must divide its files as it did before.
        """
        if at is None:
            return self.filter(withdrawn=None)
        return self.filter(Q(withdrawn=None) | Q(withdrawn__gt=at), uploaded__lte=at)

    def mapping(self) -> RdaMapping | None:
        """Parse these sheets into one mapping. Where two disagree, the later upload wins."""
        keys = tuple(self.values_list("pk", flat=True))
        return _parse_sheets(keys) if keys else None

    @transaction.atomic
    def put(self, name: str, data: bytes, *, by: User) -> "MappingSheet":
        """Store a new sheet, and withdraw any sheet of the same name."""
        now = timezone.now()
        self.in_force().filter(name=name).update(withdrawn=now)
        return self.create(name=name, data=data, user=by, uploaded=now)

    def withdraw(self) -> int:
        """Take these sheets out of force, and return how many were in force."""
        return self.in_force().update(withdrawn=timezone.now())

    def unneeded(self) -> Self:
        """Select the withdrawn sheets that no import which can still run depends on."""
        waiting = Upload.objects.filter(job__created__range=(OuterRef("uploaded"), OuterRef("withdrawn")))
        return self.exclude(withdrawn=None).exclude(Exists(waiting))


class MappingSheet(models.Model):
    """An RDA mapping sheet: a CSV file or a workbook, as it was uploaded. It is never changed."""

    name = models.TextField()
    data = models.BinaryField()
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    uploaded = models.DateTimeField(default=timezone.now)
    withdrawn = models.DateTimeField(null=True)

    objects = MappingSheetQuerySet.as_manager()

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.name


@lru_cache(maxsize=2)
def _parse_sheets(keys: tuple[int, ...]) -> RdaMapping:
    return read_sheets((sheet.name, bytes(sheet.data)) for sheet in MappingSheet.objects.filter(pk__in=keys))
