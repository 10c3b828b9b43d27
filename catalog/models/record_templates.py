"""What new records start from: teams' templates, and the originals of copies. Both store documents."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from accounts.models import Team, User
from catalog.description import Description, Kind
from catalog.description.document import from_document, to_document

from .record import get_editable_teams

_ORIGIN_LIFETIME = timedelta(days=365)


class TemplateQuerySet(models.QuerySet["Template"]):
    def open_to(self, user: User | AnonymousUser) -> Self:
        """Select the templates of the teams that this user catalogues for."""
        return self.filter(team__in=get_editable_teams(user)).select_related("team")


class Template(models.Model):
    """A team's named starting point for new records, with a description for each kind."""

    team = models.ForeignKey(Team, on_delete=models.CASCADE, related_name="templates")
    name = models.CharField(max_length=100)
    documents = models.JSONField(help_text="By kind of record.")
    created = models.DateTimeField(default=timezone.now)

    objects = TemplateQuerySet.as_manager()

    class Meta:
        ordering = (Lower("name"), "pk")
        constraints = (models.UniqueConstraint("team", Lower("name"), name="template_name_in_team"),)

    def __str__(self) -> str:
        return self.name

    @property
    def kinds(self) -> list[Kind]:
        return [kind for kind in Kind if kind in self.documents]

    def descriptions(self) -> dict[Kind, Description]:
        return {kind: from_document(self.documents[kind]) for kind in self.kinds}

    def set_descriptions(self, descriptions: Mapping[Kind, Description]) -> None:
        self.documents = {kind.value: to_document(each) for kind, each in descriptions.items()}


class RecordOriginQuerySet(models.QuerySet["RecordOrigin"]):
    def expired(self) -> Self:
        return self.filter(created__lt=timezone.now() - _ORIGIN_LIFETIME)


class RecordOrigin(models.Model):
    """The description that an unsaved record began as, to tell a cataloguer's edits from what was copied."""

    record_id = models.CharField(primary_key=True, max_length=16)
    document = models.JSONField()
    source_iri = models.TextField(blank=True, help_text="Given if it is another library's record.")
    created = models.DateTimeField(default=timezone.now, db_index=True)

    objects = RecordOriginQuerySet.as_manager()

    class Meta:
        db_table = "catalog_origin"

    def __str__(self) -> str:
        return self.record_id

    @property
    def description(self) -> Description:
        return from_document(self.document)
