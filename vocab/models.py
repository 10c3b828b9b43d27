"""The term cache's tables. `vocab.cache` writes and reads them."""

import json
import sys
import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields
from itertools import chain, count
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.db import connection, models
from django.utils.text import slugify

from vocab.namespaces import LOCAL_PREFIX, PREFIXES
from vocab.term_declarations import Declaration, VocabularyVersion, supersedes, version_sort_key
from vocab.terms import Kind, Term

_MAX_PREFIX_LENGTH = 40


class CachedVocabulary(models.Model):
    """A namespace in the term cache, with its prefix, title and version."""

    prefix = models.SlugField(unique=True)
    namespace = models.TextField(unique=True)
    title = models.TextField()
    version = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "cached vocabularies"

    def __str__(self) -> str:
        return self.title

    def update_metadata(self, title: str = "", version: str = "") -> None:
        """Save the title and the latest version, from the built-in table's and the loaded files'.

        The arguments are the built-in table's, and its title takes precedence.
        """
        files = LoadedFile.objects.filter(namespace=self.namespace).order_by("-loaded_at")
        latest_first = sorted(files, key=lambda file: version_sort_key(file.version), reverse=True)
        self.title = title or next((file.title for file in latest_first if file.title), self.prefix)
        self.version = max([version, *(file.version for file in files)], key=version_sort_key)
        self.save()

    def put(self, terms: Iterable[Term], *, is_builtin: bool = False) -> None:
        """Insert the terms, or update the rows that have their IRIs."""
        shared = {"vocabulary_id": self.pk, "is_builtin": is_builtin}
        names = [field.name for field in fields(Term)]
        rows = [
            shared | {name: getattr(term, name) for name in names} | {"inverse": term.inverse or ""}
            for term in terms
        ]
        table = CachedTerm._meta.db_table
        columns = ", ".join([*shared, *names])
        changes = ", ".join(f"{name} = EXCLUDED.{name}" for name in (*shared, *names))
        # Raw SQL: one upsert, with the rows as a single JSON parameter. bulk_create() takes five times
        # as long, nearly all of it in making a placeholder for each value.
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {table} ({columns})"
                f" SELECT {columns} FROM jsonb_populate_recordset(NULL::{table}, %s)"
                f" ON CONFLICT (iri) DO UPDATE SET {changes}",
                [json.dumps(rows)],
            )


class CachedTerm(models.Model):
    """A stored `Term`.

    It names other terms by IRI and not by foreign key, because a vocabulary is free to build on
    one that is not cached.
    """

    vocabulary = models.ForeignKey(CachedVocabulary, models.PROTECT, related_name="terms")
    is_builtin = models.BooleanField(default=False, help_text="The built-in tables keep this row current.")

    iri = models.TextField("IRI")
    kind = models.CharField(choices=[(kind.value, kind.value.capitalize()) for kind in Kind])
    label = models.TextField()
    gloss = models.TextField(blank=True)
    parents = ArrayField(models.TextField(), default=list, blank=True)
    types = ArrayField(models.TextField(), default=list, blank=True)
    domains = ArrayField(models.TextField(), default=list, blank=True)
    ranges = ArrayField(models.TextField(), default=list, blank=True)
    inverse = models.TextField(blank=True)
    deprecated = models.BooleanField(default=False)
    code = models.TextField(blank=True)
    takes_text = models.BooleanField(default=False)
    definition = models.TextField(blank=True)
    labels = ArrayField(ArrayField(models.TextField(), size=2), default=list, blank=True)
    schemes = ArrayField(models.TextField(), default=list, blank=True)
    equivalents = ArrayField(models.TextField(), default=list, blank=True)
    statements = ArrayField(ArrayField(models.TextField(), size=2), default=list, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["iri"], name="one_term_per_iri")]

    def __str__(self) -> str:
        return self.label

    def to_term(self) -> Term:
        return _build_term({field.name: getattr(self, field.name) for field in fields(Term)})

    @classmethod
    def all_terms(cls) -> list[Term]:
        """Return every term, without the model instances that would double the time."""
        return list(map(_build_term, cls.objects.values(*(field.name for field in fields(Term))).iterator()))


class LoadedFile(models.Model):
    """A vocabulary file as it was last loaded."""

    name = models.TextField(help_text="Its address, or its name without the folder.")
    digest = models.TextField(help_text="Of the terms that were read, not of the bytes.")
    namespace = models.TextField()
    identifier = models.TextField(blank=True, help_text="The ontology or scheme that it says it is.")
    title = models.TextField(blank=True)
    version = models.TextField(blank=True)
    schemes = models.JSONField(default=dict, help_text="The titles of its concept schemes, by IRI.")
    loaded_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["namespace", "name"], name="one_file_per_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def edition(self) -> VocabularyVersion:
        """The vocabulary and version that this file contains."""
        return VocabularyVersion(self.namespace, self.identifier, self.version, self.loaded_at)


class DeclaredTermQuerySet(models.QuerySet["DeclaredTerm"]):
    def by_iri(self) -> dict[str, list[Declaration]]:
        """Return the declarations by IRI, each marked if a later version supersedes its file."""
        editions = {file.pk: file.edition for file in LoadedFile.objects.all()}
        superseded = {
            pk
            for pk, edition in editions.items()
            if any(supersedes(each, edition) for each in editions.values())
        }
        found = defaultdict(list)
        for iri, file_id, values in self.values_list("iri", "file_id", "fields"):
            found[iri].append(Declaration(_build_term(values), editions[file_id], file_id in superseded))
        return dict(found)


class DeclaredTerm(models.Model):
    """A term as one file declares it. Its `CachedTerm` is merged from these and the built-in tables."""

    file = models.ForeignKey(LoadedFile, models.CASCADE, related_name="terms")
    iri = models.TextField("IRI")
    fields = models.JSONField()

    objects = DeclaredTermQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["iri", "file"], name="one_declaration_per_file")]

    def __str__(self) -> str:
        return self.iri


class CacheState(models.Model):
    """The single row from which each process learns whether its copy of the terms is stale."""

    ROW = 1

    id = models.PositiveSmallIntegerField(primary_key=True, default=ROW)
    # A counter would repeat itself after a rollback or a restore, with other terms behind it.
    generation = models.UUIDField(default=uuid.uuid4)
    builtin_digest = models.TextField(blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_cache_state")]

    def __str__(self) -> str:
        return str(self.generation)


def find_free_prefix(preferred: str) -> str:
    """Return the preferred prefix as a slug, with a number added if another namespace has it."""
    stem = slugify(preferred)[:_MAX_PREFIX_LENGTH] or "terms"
    taken = {*PREFIXES, LOCAL_PREFIX, *CachedVocabulary.objects.values_list("prefix", flat=True)}
    candidates = chain([stem], (f"{stem}{number}" for number in count(2)))
    return next(each for each in candidates if each not in taken)


def _build_term(values: dict[str, Any]) -> Term:
    frozen = {name: _freeze(value) for name, value in values.items()}
    frozen.update(kind=Kind(values["kind"]), inverse=values["inverse"] or None)
    return Term(**frozen)


def _freeze(value: Any) -> Any:
    """Return the value with its lists as tuples and its strings interned."""
    if isinstance(value, list):
        return tuple(map(_freeze, value))
    # Thousands of terms repeat the same few languages, parents and schemes.
    return sys.intern(value) if isinstance(value, str) else value
