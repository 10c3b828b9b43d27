from collections.abc import Iterable
from functools import cached_property
from typing import Self

from django.contrib.auth.models import AnonymousUser
from django.contrib.postgres.indexes import HashIndex
from django.db import models
from django.db.models.expressions import RawSQL

from accounts.models import Team, User
from catalog.description import Description, Kind
from catalog.description.document import from_document
from catalog.description.kinds import UPWARD_LINKS, parent_ids, record_iri, record_path
from catalog.description.mentions import Contents

from .term_keys import array_text, key_array

_KINDS = {kind.value: kind for kind in Kind}


# The planner must not see the list. It would take each IRI to be in one record in 200, and read them all.
_WITH_TERMS = """catalog_record.id = ANY(ARRAY(
    SELECT record_id FROM catalog_searchentry WHERE terms && (SELECT %s::bigint[]){}))"""
_MENTIONING, _AGENTS_MENTIONING = map(_WITH_TERMS.format, ["", " AND facets LIKE '%%kind=agent%%'"])


def teams_open_to(user: User | AnonymousUser) -> models.QuerySet[Team]:
    """The teams whose records this person may write."""
    if not isinstance(user, User) or not user.can_catalogue:
        return Team.objects.none()
    return Team.objects.all() if user.is_administrator else user.teams.all()


def team_ids_open_to(user: User | AnonymousUser) -> set[int]:
    return set(teams_open_to(user).values_list("pk", flat=True))


class RecordQuerySet(models.QuerySet["Record"]):
    def live(self) -> Self:
        return self.filter(deleted=False)

    def editable_by(self, user: User | AnonymousUser) -> Self:
        return self.live().filter(team__in=teams_open_to(user))

    def below(self, parent_ids: Iterable[str]) -> Self:
        """The Instances of these Works and the Items of these Instances."""
        links = {"links__target__in": list(parent_ids), "links__predicate__in": list(UPWARD_LINKS.values())}
        return self.live().filter(**links, links__direct=True).distinct()

    def linking_to(self, target_ids: Iterable[str]) -> Self:
        return self.live().filter(links__target__in=list(target_ids)).distinct()

    def using_terms(self, iris: Iterable[str]) -> Self:
        """Those with any of these classes, properties, individuals or datatypes, in any part."""
        return self.live().filter(entry__terms__overlap=key_array(iris))

    def mentioning(self, iris: Iterable[str]) -> Self:
        """As `using_terms`, for any number of IRIs that few records have, such as those of authorities."""
        return self.live().filter(RawSQL(_MENTIONING, [array_text(iris)], models.BooleanField()))

    def agents_mentioning(self, iris: Iterable[str]) -> Self:
        """From an index of Agents alone, since every Work of an Agent may mention its authority too."""
        return self.live().filter(RawSQL(_AGENTS_MENTIONING, [array_text(iris)], models.BooleanField()))

    def imported_as(self, keys: Iterable[str]) -> Self:
        # The index leaves out empty keys, and Postgres cannot tell by itself that a long list has none.
        return self.filter(source_key__in=keys).exclude(source_key="")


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
        """For reading. To change a description, start from `fresh_description`."""
        return self.fresh_description()

    @cached_property
    def contents(self) -> Contents:
        return Contents.of(self.document)

    def fresh_description(self) -> Description:
        return from_document(self.document)

    @property
    def parent_ids(self) -> list[str]:
        return parent_ids(self.description, self.type)

    def above(self) -> list["Record"]:
        """An Item's Instance and Work, or an Instance's Work: nearest first."""
        from .queries import live  # noqa: PLC0415 - it imports this module

        line = [self]
        while (parents := live(line[-1].parent_ids)) and parents[0] not in line:
            line.append(parents[0])
        return line[1:]
