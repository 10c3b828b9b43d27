"""The change log, which orders every change to a record for feeds, harvesters and the triple store.

A number taken during a save could not order it: a transaction may commit after one that took a higher number,
and a reader would by then have gone past. So a save only joins a backlog, and its revisions get their
positions once they are committed, from whoever next reads the log.
"""

from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.db import connection, models, transaction
from django.utils import timezone

from accounts.models import Team
from catalog.description import Kind
from catalog.description.kinds import record_iri

from .locks import advisory_lock
from .record import Record

LOG_BATCH_SIZE = 5000
"""About how many revisions one reader moves from the backlog to the log."""

# Revisions, records and changesets are read in correlated subqueries, so that each is a lookup by key. As
# joins, Postgres could scan those whole tables for one batch. LIMIT 1 stops it from flattening the LATERAL.
_MOVE_TO_LOG_SQL = """
    WITH oldest AS (
        SELECT id, sum(cardinality(records)) OVER (ORDER BY id) - cardinality(records) AS ahead
        FROM (SELECT * FROM catalog_backlog ORDER BY id LIMIT %(limit)s) AS backlog
    ), taken AS (
        DELETE FROM catalog_backlog WHERE id IN (SELECT id FROM oldest WHERE ahead < %(limit)s) RETURNING *
    ), latest AS (
        SELECT position, published FROM catalog_loggedchange ORDER BY position DESC LIMIT 1
    )
    INSERT INTO catalog_loggedchange (position, published, record_id, kind, number, made, action, survivor_id)
    SELECT
        coalesce((SELECT position FROM latest), 0) + row_number() OVER (ORDER BY taken.id, each.place),
        greatest((SELECT published FROM latest), %(now)s),
        each.record_id,
        (SELECT kind FROM catalog_record WHERE id = each.record_id),
        each.number,
        (SELECT created FROM catalog_changeset WHERE id = revision.changeset_id),
        CASE
            WHEN each.number = 1 THEN 'created'
            WHEN revision.survivor_id IS NOT NULL THEN 'merged'
            WHEN revision.deleted THEN 'deleted'
            WHEN (SELECT deleted FROM catalog_revision
                  WHERE record_id = each.record_id AND number = each.number - 1) THEN 'restored'
            ELSE 'updated'
        END,
        revision.survivor_id
    FROM taken,
        unnest(taken.records, taken.numbers) WITH ORDINALITY AS each (record_id, number, place),
        LATERAL (
            SELECT changeset_id, deleted, CASE WHEN deleted THEN (
                SELECT survivor_id FROM catalog_merge
                WHERE changeset_id = stored.changeset_id AND loser_id = stored.record_id
            ) END AS survivor_id
            FROM catalog_revision AS stored WHERE record_id = each.record_id AND number = each.number LIMIT 1
        ) AS revision
"""


class Backlog(models.Model):
    """Revisions that were written together and are not in the log yet."""

    records = ArrayField(models.TextField())
    numbers = ArrayField(models.PositiveIntegerField())

    def __str__(self) -> str:
        return f"{len(self.records)} revisions"


class Action(models.TextChoices):
    """What a logged revision did to its record."""

    CREATED = "created"
    UPDATED = "updated"
    DELETED = "deleted"
    MERGED = "merged"
    RESTORED = "restored"


class LoggedChangeQuerySet(models.QuerySet["LoggedChange"]):
    def after(self, position: int) -> Self:
        return self.filter(position__gt=position).order_by("position")

    def last_position(self) -> int:
        """Return the position of the newest logged change, or 0 if the log is empty."""
        return self.order_by("-position").values_list("position", flat=True).first() or 0


class LoggedChange(models.Model):
    """An entry in the change log. Positions run from 1 without a gap, and rows are only ever added."""

    position = models.BigIntegerField(primary_key=True)
    published = models.DateTimeField(help_text="When it entered the log. Never before the one ahead of it.")
    # Without constraints, whose checks could wait for a writer's lock on the record.
    record = models.ForeignKey(Record, models.DO_NOTHING, "+", db_constraint=False, db_index=False)
    survivor = models.ForeignKey(
        Record, models.DO_NOTHING, "+", db_constraint=False, db_index=False, null=True
    )
    kind = models.CharField(max_length=8)
    number = models.PositiveIntegerField(help_text="Of the revision.")
    made = models.DateTimeField(help_text="When the revision was made.")
    action = models.CharField(max_length=8, choices=Action)

    objects = LoggedChangeQuerySet.as_manager()

    class Meta:
        indexes = (
            models.Index(fields=("position",), name="logged_creations", condition=models.Q(action="created")),
        )

    def __str__(self) -> str:
        return f"{self.position}: {self.record_id} {self.action}"

    @property
    def iri(self) -> str:
        return record_iri(Kind(self.kind), self.record_id)


class Datestamp(models.Model):
    """An Instance's OAI-PMH datestamp: when it, or a record that it draws on, last visibly changed."""

    instance = models.OneToOneField(
        Record, models.DO_NOTHING, related_name="+", primary_key=True, db_constraint=False
    )
    team = models.ForeignKey(Team, models.DO_NOTHING, "+", db_constraint=False, db_index=False)
    stamped = models.DateTimeField()

    class Meta:
        indexes = (
            models.Index(fields=("stamped", "instance"), name="harvest_order"),
            models.Index(fields=("team", "stamped", "instance"), name="harvest_order_in_a_team"),
        )

    def __str__(self) -> str:
        return f"{self.instance_id} at {self.stamped}"


class DatestampProgress(models.Model):
    """A single row with the position in the change log up to which datestamps have been assigned."""

    position = models.BigIntegerField(default=0)
    stamped = models.DateTimeField(help_text="The latest datestamp that was given.")

    class Meta:
        db_table = "catalog_stamping"

    def __str__(self) -> str:
        return f"Up to {self.position}"


def add_to_backlog(records: list[Record]) -> None:
    """Queue these records' current revisions for the log. Call it in the transaction that writes them."""
    if records:
        Backlog.objects.create(
            records=[each.id for each in records], numbers=[each.revision for each in records]
        )


def advance_log() -> bool:
    """Move a batch of the backlog to the log, and return whether there was any. Waits for no writer."""
    if not Backlog.objects.exists():
        return False
    with transaction.atomic(), connection.cursor() as cursor:
        advisory_lock("log")
        cursor.execute(_MOVE_TO_LOG_SQL, {"limit": LOG_BATCH_SIZE, "now": timezone.now()})
    return True


def catch_up_log(rounds: int = 10) -> int:
    """Log as much of the backlog as a request can wait for, and return the last position."""
    for _ in range(rounds):
        if not advance_log():
            break
    return LoggedChange.objects.last_position()


def changes_after(position: int, limit: int) -> list[LoggedChange]:
    """Return the changes after a position, oldest first, or none at the end. 0 is before the first.

    Call it outside a transaction, which would keep other readers waiting until it ended.
    """
    advance_log()
    return list(LoggedChange.objects.after(position)[:limit])


def flush_backlog() -> int:
    """Log the whole backlog, however long, and return the position of the last committed change."""
    while advance_log():
        pass
    return LoggedChange.objects.last_position()
