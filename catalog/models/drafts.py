"""Autosaved drafts, and who has which records open. Neither is part of the catalog, or ever published."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from accounts.models import User
from catalog.description import Kind


class SavedDraft(models.Model):
    """An autosaved editor form, as its owner left it.

    One that was saved to the catalog or discarded stays for a while, closed and empty, so that late autosaves
    are rejected.
    """

    id = models.UUIDField(primary_key=True)
    owner = models.ForeignKey(User, on_delete=models.CASCADE, related_name="drafts")
    content = models.JSONField(default=dict)
    label = models.TextField(blank=True)
    kind = models.CharField(max_length=8, blank=True, choices=[(kind.value, kind.label) for kind in Kind])
    record_ids = ArrayField(
        models.CharField(max_length=16), default=list, help_text="The stored records in it."
    )
    version = models.PositiveIntegerField(default=0)
    tab = models.UUIDField(null=True, help_text="The browser tab that wrote it last.")
    sequences = models.JSONField(default=dict, help_text="The number of each tab's latest write.")
    closed = models.BooleanField(default=False)
    modified = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ("-modified",)

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return reverse("desk:draft", args=[self.id])


class Presence(models.Model):
    """The records that a user has open in one browser tab, with the time of its last heartbeat."""

    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="+")
    tab = models.UUIDField()
    record_ids = ArrayField(models.CharField(max_length=16))
    seen = models.DateTimeField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("user", "tab"), name="one_presence_a_tab"),)

    def __str__(self) -> str:
        return f"{self.user} at {self.seen}"
