"""Tables derived from the records, which can always be rebuilt: links, search entries and headings."""

from collections.abc import Iterable
from typing import Self

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchQuery, SearchRank, SearchVectorField
from django.db import models

from catalog.description.identifiers import to_isbn_13
from catalog.description.kinds import UPWARD_LINKS
from catalog.description.text import split_words
from vocab.namespaces import BF, BIB, DCTERMS

from .search_terms import MAX_WORD_LENGTH, HeadingList
from .term_keys import term_key

_MAX_WORDS = 40
HEADING_LIST_BY_PROPERTY = {
    DCTERMS.subject: HeadingList.SUBJECT,
    BF.genreForm: HeadingList.GENRE,
    BIB.covers: HeadingList.COVERAGE,
    BIB.atLocation: HeadingList.PLACE,
}
IS_AGENT_ENTRY = models.Q(facets__contains="kind=agent")
"""The condition of the partial index on Agents' terms. A query must repeat it to use that index."""


class LinkQuerySet(models.QuerySet["Link"]):
    def to_parents(self, parent_ids: Iterable[str]) -> Self:
        """Select the links up to these records from their Instances or Items."""
        upward = list(UPWARD_LINKS.values())
        return self.filter(target__in=list(parent_ids), predicate__in=upward, direct=True)


class Link(models.Model):
    """A link from one live record to another."""

    source = models.ForeignKey("Record", on_delete=models.CASCADE, related_name="links")
    predicate = models.TextField()
    # Without a constraint: a file may name a record before, or without, describing it.
    target = models.ForeignKey(
        "Record", on_delete=models.DO_NOTHING, db_constraint=False, related_name="mentions"
    )
    direct = models.BooleanField(help_text="Said of the thing itself, not of a part such as an Activity.")

    objects = LinkQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.source_id} {self.predicate} {self.target_id}"


class FoldedQuery(SearchQuery):
    """A tsquery taken as written. Words are folded in Python, so Postgres must not parse them again."""

    template = "%(expressions)s::tsquery"


class SearchEntryQuerySet(models.QuerySet["SearchEntry"]):
    def matching(self, text: str, weights: str = "") -> Self:
        """Select the entries that have every word, the last as a prefix, annotated with a `rank`."""
        typed = [isbn] if (isbn := to_isbn_13(text)) else split_words(text)[:_MAX_WORDS]
        whole = [f"'{word[:MAX_WORD_LENGTH]}'" for word in typed]
        marks = [f":{weights}" if weights else ""] * (len(whole) - 1) + [f":*{weights}"]
        query = FoldedQuery(" & ".join(word + mark for word, mark in zip(whole, marks, strict=False)))
        # Whole words in the order typed count for more than the same words scattered.
        phrase = FoldedQuery(" <-> ".join(whole))
        rank = SearchRank(models.F("vector"), query) + SearchRank(
            models.F("vector"), phrase, cover_density=True
        )
        entries = self.filter(vector=query) if whole else self.none()
        return entries.annotate(rank=rank)


class SearchEntry(models.Model):
    """A live record's row in the search index. Weight A is its names, B those it links to, D all else.

    The vector also holds the words of each field, its facets, and much of what the records above it say.
    """

    record = models.OneToOneField("Record", primary_key=True, on_delete=models.CASCADE, related_name="entry")
    top = models.ForeignKey(
        "Record", on_delete=models.CASCADE, related_name="+", help_text="The Work above it, or itself."
    )
    vector = SearchVectorField()
    terms = ArrayField(models.BigIntegerField(), default=list, help_text="The key of each term it uses.")
    facets = models.TextField(db_default="", help_text="The key of each facet value, with spaces between.")
    stale = models.BooleanField(db_default=True, help_text="Whether an earlier release made it.")

    objects = SearchEntryQuerySet.as_manager()

    class Meta:
        indexes = (
            GinIndex(fields=("vector",), name="search_words"),
            GinIndex(fields=("terms",), name="search_terms"),
            GinIndex(
                fields=("terms",),
                name="search_agent_terms",
                condition=IS_AGENT_ENTRY,
                fastupdate=False,
            ),
            models.Index(fields=("record",), name="search_stale", condition=models.Q(stale=True)),
        )

    def __str__(self) -> str:
        return self.record_id


class Heading(models.Model):
    """A title, name or subject of a live record, in filing order: a search can stop after the first few."""

    pk = models.CompositePrimaryKey("filed", "key", "record")
    filed = models.TextField(db_collation="C")
    key = models.TextField(db_collation="C")
    # Without a constraint, which would be checked for each of a record's many headings.
    record = models.ForeignKey(
        "Record", on_delete=models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )
    text = models.TextField()

    class Meta:
        indexes = (models.Index(fields=("record",), name="heading_record"),)

    def __str__(self) -> str:
        return self.text


def terms_in_use(iris: Iterable[str]) -> set[str]:
    """Return those of these term IRIs that some live record uses."""
    wanted = {term_key(iri): iri for iri in iris}
    if not wanted:
        return set()
    # One pass, however many are asked about. A probe for each term can become a scan for each.
    keys = models.Func("terms", function="unnest", output_field=models.BigIntegerField())
    used = SearchEntry.objects.values_list(keys, flat=True).distinct()
    return {wanted[key] for key in used.iterator() if key in wanted}
