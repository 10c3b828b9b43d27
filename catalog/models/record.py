"""The Record model, its queryset, and which teams' records a user may edit."""

from collections.abc import Iterable
from functools import cached_property
from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.contrib.postgres.indexes import HashIndex
from django.db import models

from accounts.models import Team, User
from catalog.description import Description, Kind
from catalog.description.document import from_document
from catalog.description.document_scan import Mentions
from catalog.description.kinds import get_parent_ids, record_iri, record_path

from .derived import IS_AGENT_ENTRY, Link, SearchEntry
from .planner_hints import HiddenFromPlanner, PrimaryKeyIn
from .term_keys import term_keys_expression

_KINDS = {kind.value: kind for kind in Kind}


def get_editable_teams(user: User | AnonymousUser) -> models.QuerySet[Team]:
    """Return the teams whose records this user may write."""
    if not isinstance(user, User) or not user.can_catalogue:
        return Team.objects.none()
    return Team.objects.all() if user.is_administrator else user.teams.all()


def get_editable_team_ids(user: User | AnonymousUser) -> set[int]:
    return set(get_editable_teams(user).values_list("pk", flat=True))


class RecordQuerySet(models.QuerySet["Record"]):
    def live(self) -> Self:
        """Leave out tombstones."""
        return self.filter(deleted=False)

    def editable_by(self, user: User | AnonymousUser) -> Self:
        return self.live().filter(team__in=get_editable_teams(user))

    def below(self, parent_ids: Iterable[str]) -> Self:
        """Select the live Instances of these Works and Items of these Instances."""
        return self.live().filter(PrimaryKeyIn(Link.objects.to_parents(parent_ids).values("source")))

    def linking_to(self, target_ids: Iterable[str]) -> Self:
        """Select the live records that link to any of these, from any part."""
        links = Link.objects.filter(target__in=list(target_ids))
        return self.live().filter(PrimaryKeyIn(links.values("source")))

    def using_terms(self, iris: Iterable[str]) -> Self:
        """Select the live records that use any of these classes, properties, individuals or datatypes."""
        return self.live().filter(entry__terms__overlap=term_keys_expression(iris))

    def mentioning(self, iris: Iterable[str]) -> Self:
        """Select as `using_terms` does, for any number of rare IRIs, such as those of authorities."""
        return self._mentioning(iris, SearchEntry.objects.all())

    def agents_mentioning(self, iris: Iterable[str]) -> Self:
        """Select the Agents that mention these IRIs.

        They have an index of their own, since every Work of an Agent may mention its authority too.
        """
        return self._mentioning(iris, SearchEntry.objects.filter(IS_AGENT_ENTRY))

    def imported_as(self, keys: Iterable[str]) -> Self:
        """Select the records and tombstones that were imported under these source keys."""
        # The index leaves out empty keys, and Postgres cannot tell by itself that a long list has none.
        return self.filter(source_key__in=keys).exclude(source_key="")

    def _mentioning(self, iris: Iterable[str], entries: models.QuerySet[SearchEntry]) -> Self:
        # If the planner saw the list, it would expect each IRI in one entry in 200, and scan them all.
        found = entries.filter(terms__overlap=HiddenFromPlanner(term_keys_expression(iris)))
        return self.live().filter(PrimaryKeyIn(found.values("record")))


class Record(models.Model):
    """A Work, Instance, Item or Agent as it now stands. A deleted one stays as a tombstone."""

    id = models.CharField(primary_key=True, max_length=16)
    kind = models.CharField(max_length=8, choices=[(kind.value, kind.label) for kind in Kind])
    document = models.JSONField()
    label = models.TextField()
    label_language = models.TextField(blank=True)
    team = models.ForeignKey(Team, on_delete=models.PROTECT, related_name="records")
    revision = models.PositiveIntegerField()
    deleted = models.BooleanField(default=False)
    created = models.DateTimeField()
    modified = models.DateTimeField(db_index=True)
    source_iri = models.TextField(blank=True, help_text="What an imported record was called in its file.")
    source_key = models.TextField(
        blank=True, help_text="That IRI, or what stands in for one, to know it again."
    )
    source_digest = models.TextField(
        blank=True, help_text="Of what was imported, to tell whether it changed."
    )
    source_run = models.TextField(blank=True, help_text="The last import that came with this record.")
    edited = models.BooleanField(default=False, help_text="Whether it holds work that was done here.")

    objects = RecordQuerySet.as_manager()

    class Meta:
        ordering = ("created", "id")
        indexes = (
            models.Index(fields=("created", "id"), name="record_creation_order"),
            HashIndex(fields=("source_key",), name="record_source_key", condition=~models.Q(source_key="")),
        )

    def __str__(self) -> str:
        return self.label

    def get_absolute_url(self) -> str:
        return record_path(self.type, self.id)

    @property
    def type(self) -> Kind:
        return _KINDS[self.kind]

    @property
    def iri(self) -> str:
        return record_iri(self.type, self.id)

    @cached_property
    def description(self) -> Description:
        """The parsed document, cached and not to be mutated. To edit, start from `fresh_description`."""
        return self.fresh_description()

    @cached_property
    def contents(self) -> Mentions:
        """A cached summary of the IRIs, links and texts in the document."""
        return Mentions.of(self.document)

    def fresh_description(self) -> Description:
        """Parse the document into a new description, which the caller may mutate."""
        return from_document(self.document)

    @property
    def parent_ids(self) -> list[str]:
        return get_parent_ids(self.description, self.type)

    def above(self) -> list["Record"]:
        """Return an Item's Instance and Work, or an Instance's Work, nearest first."""
        lineage = [self]
        while ids := lineage[-1].parent_ids:
            parent = Record.objects.live().filter(pk__in=ids).first()
            if parent is None or parent in lineage:
                break
            lineage.append(parent)
        return lineage[1:]
