"""Writing a file's terms to the cache: all or nothing, and nothing if it is there already."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import asdict, replace

from django.utils import timezone

from catalog.description.files.decoder import UnreadableError
from catalog.vocabularies.loading.sources import Document
from vocab import cache
from vocab.builtin import builtin, tables
from vocab.declarations import Declaration, is_dropped, merged
from vocab.models import CachedTerm, CachedVocabulary, DeclaredTerm, LoadedFile, free_prefix
from vocab.namespaces import LOCAL, PREFIXES
from vocab.terms import Term

from .extraction import Contents, namespace_of, read
from .report import Outcome, Report

_BUILT_IN_PREFIXES = {namespace: prefix for prefix, namespace in PREFIXES.items()}

InUse = Callable[[Collection[str]], set[str]]
"""Picks out the terms that records use."""


def attempt(source: str, obtain: Callable[[], Document], in_use: InUse, *, alone: bool = False) -> Outcome:
    try:
        return Outcome(source, load(obtain(), in_use, alone=alone))
    except UnreadableError as error:
        return Outcome(source, refusal=str(error))


def load(document: Document, in_use: InUse, *, alone: bool = False) -> Report:
    """With `alone`, it replaces every file loaded for its namespace, and not just one of its own name."""
    contents = read(document)
    report = Report(
        contents.title or _built_in(contents.namespace)[0] or contents.namespace,
        len(contents.terms),
        contents.notes,
    )
    digest = hashlib.sha256(repr(contents).encode()).hexdigest()
    related = LoadedFile.objects.filter(namespace=contents.namespace)
    replaced = related if alone else related.filter(name=document.name)
    if list(replaced.values_list("name", "digest")) == [(document.name, digest)]:
        return report

    with cache.changing():
        # The files beside it are looked at again too, since it may supersede them.
        iris = {term.iri for term in contents.terms}
        iris.update(DeclaredTerm.objects.filter(file__in=related).values_list("iri", flat=True))
        dropped_before = {iri for iri, each in _declarations(iris).items() if is_dropped(each)}
        replaced.delete()
        _record(document.name, digest, contents)
        _settle(iris, dropped_before, contents, in_use, report)
        _describe(contents.namespace)
    return report


def _declarations(iris: set[str]) -> dict[str, list[Declaration]]:
    return DeclaredTerm.objects.filter(iri__in=iris).by_iri()


def _built_in(namespace: str) -> tuple[str, str]:
    """The title and version of a namespace's table, if it has one."""
    return next(((each.title, each.version) for each in tables() if each.namespace == namespace), ("", ""))


def _describe(namespace: str) -> None:
    for vocabulary in CachedVocabulary.objects.filter(namespace=namespace):
        vocabulary.describe(*_built_in(namespace))


def _record(name: str, digest: str, contents: Contents) -> None:
    file = LoadedFile.objects.create(
        name=name,
        digest=digest,
        namespace=contents.namespace,
        identifier=contents.identifier,
        title=contents.title,
        version=contents.version,
        schemes=contents.schemes,
        loaded_at=timezone.now(),
    )
    DeclaredTerm.objects.bulk_create(
        (DeclaredTerm(file=file, iri=term.iri, fields=asdict(term)) for term in contents.terms),
        batch_size=2000,
    )


def _settle(
    iris: set[str], dropped_before: set[str], contents: Contents, in_use: InUse, report: Report
) -> None:
    """Makes each of these terms what the built-in tables and the loaded files now say it is."""
    rows = {row.iri: row for row in CachedTerm.objects.filter(iri__in=iris).select_related("vocabulary")}
    declarations = _declarations(iris)
    built_in = {iri: builtin().get(iri) or row.to_term() for iri, row in rows.items() if row.is_builtin}
    orphans = rows.keys() - declarations.keys() - built_in.keys()
    unneeded = orphans - _needed(orphans, in_use)
    homes = _Homes(contents)
    writes: dict[tuple[CachedVocabulary, bool], list[Term]] = defaultdict(list)

    for iri in sorted(iris):
        row, declared = rows.get(iri), declarations.get(iri, [])
        before = row.to_term() if row else None
        if before and iri in unneeded:
            report.removed.append(before)
            continue
        term = (
            replace(before, deprecated=True)
            if before and iri in orphans
            else merged(built_in.get(iri), declared)
        )
        if not before:
            report.added.append(term)
        elif iri not in built_in and is_dropped(declared) and iri not in dropped_before:
            report.kept.append(term)
        elif term != before:
            report.changed.append(term)
        if term != before:
            writes[row.vocabulary if row else homes.of(iri), iri in built_in].append(term)

    for (vocabulary, is_builtin), terms in writes.items():
        vocabulary.put(terms, is_builtin=is_builtin)
    CachedTerm.objects.filter(iri__in=unneeded).delete()
    CachedVocabulary.objects.filter(pk__in={rows[iri].vocabulary_id for iri in unneeded}, terms=None).delete()


def _needed(orphans: set[str], in_use: InUse) -> set[str]:
    """Those that a record uses, and those through which a used or local term has its ancestors."""
    if not orphans:
        return set()
    children = CachedTerm.objects.filter(parents__overlap=list(orphans)).values_list("iri", flat=True)
    used = in_use(orphans | set(children)) | {iri for iri in children if iri in LOCAL}
    vocabulary = cache.current()
    return orphans & used.union(*map(vocabulary.ancestors, used))


class _Homes:
    """Finds or makes the vocabulary of each new term."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._known = {each.namespace: each for each in CachedVocabulary.objects.all()}

    def of(self, iri: str) -> CachedVocabulary:
        namespace = namespace_of(iri)
        if namespace not in self._known and iri.startswith(self._contents.namespace):
            namespace = self._contents.namespace
        if namespace not in self._known:
            wish = self._contents.prefixes.get(namespace) or _invented_prefix(namespace)
            prefix = _BUILT_IN_PREFIXES.get(namespace) or free_prefix(wish)
            self._known[namespace] = CachedVocabulary.objects.create(
                namespace=namespace, prefix=prefix, title=prefix
            )
        return self._known[namespace]


def _invented_prefix(namespace: str) -> str:
    words = [word for word in re.split(r"[/#:]", namespace) if re.match(r"[A-Za-z]", word)]
    return words[-1].removeprefix("www.").partition(".")[0]
