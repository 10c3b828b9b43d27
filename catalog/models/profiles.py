"""The DCTAP profiles that a library has uploaded or edited."""

import uuid
from typing import Self

from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from catalog.description.document import UnknownFormatError

from .locks import advisory_lock

PROFILE_FORMAT = 1


class ProfileUse(models.TextChoices):
    """What a stored profile is used for."""

    FORM = "form", "The form and its validation"
    BIBFRAME = "bibframe", "Checking records as BIBFRAME"


class StoredProfileQuerySet(models.QuerySet["StoredProfile"]):
    def for_forms(self) -> Self:
        return self.filter(use=ProfileUse.FORM)

    def for_bibframe(self) -> Self:
        return self.filter(use=ProfileUse.BIBFRAME)

    @transaction.atomic
    def put_in_force(self, profile: "StoredProfile | None") -> None:
        """Make this the active profile or, given None, go back to the built-in one."""
        advisory_lock("profile")
        self.filter(is_in_force=True).update(is_in_force=False)
        if profile:
            self.filter(pk=profile.pk).update(is_in_force=True)


class StoredProfile(models.Model):
    """A library's own profile: a DCTAP table that passed validation."""

    name = models.CharField(max_length=200)
    use = models.CharField(max_length=10, choices=ProfileUse, default=ProfileUse.FORM)
    document = models.JSONField(help_text="Its format, and each row's cells by column.")
    version = models.UUIDField(default=uuid.uuid4, help_text="New whenever the rows change.")
    is_in_force = models.BooleanField(default=False)
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    modified = models.DateTimeField(default=timezone.now)

    objects = StoredProfileQuerySet.as_manager()

    class Meta:
        ordering = ("name", "pk")
        constraints = (
            models.UniqueConstraint(
                fields=("is_in_force",), condition=models.Q(is_in_force=True), name="one_profile_in_force"
            ),
        )

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("conformance:profile", args=[self.pk])

    @property
    def table(self) -> list[dict[str, str]]:
        """Its rows, each as cells by column name."""
        if self.document["format"] != PROFILE_FORMAT:
            raise UnknownFormatError(
                f"This profile is in format {self.document['format']}: upgrade Pressmark."
            )
        return list(self.document["rows"])

    def write(self, table: list[dict[str, str]], *, by: User) -> None:
        """Replace its rows, and save it as a new version."""
        rows = [{column: cell for column, cell in cells.items() if cell} for cells in table]
        self.document = {"format": PROFILE_FORMAT, "rows": rows}
        self.version, self.user, self.modified = uuid.uuid4(), by, timezone.now()
        self.save()
