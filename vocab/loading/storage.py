"""Storing a file's terms in the term cache, atomically, and only if they have changed."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import asdict, replace

from django.utils import timezone

from vocab import cache
from vocab.builtin import builtin, tables
from vocab.models import CachedTerm, CachedVocabulary, DeclaredTerm, LoadedFile, find_free_prefix
from vocab.namespaces import LOCAL, PREFIXES
from vocab.term_declarations import Declaration, is_dropped, merge_declarations
from vocab.terms import Term

from .contents import Contents, get_namespace
from .report import LoadReport

_BUILT_IN_PREFIXES = {namespace: prefix for prefix, namespace in PREFIXES.items()}

FindUsedTerms = Callable[[Collection[str]], set[str]]
"""A function that returns those of the given IRIs that records use."""


def store_contents(
    name: str, contents: Contents, find_used: FindUsedTerms, *, alone: bool = False
) -> LoadReport:
    """Store a file's terms in place of an earlier file of that name, and report what changed.

    With `alone`, it replaces every file loaded for its namespace.
    """
    report = LoadReport(
        contents.title or _get_built_in_metadata(contents.namespace)[0] or contents.namespace,
        len(contents.terms),
        contents.notes,
    )
    digest = contents.digest
    related = LoadedFile.objects.filter(namespace=contents.namespace)
    replaced = related if alone else related.filter(name=name)
    if list(replaced.values_list("name", "digest")) == [(name, digest)]:
        return report

    with cache.changing():
        # The terms of the namespace's other files are merged again too, since this one may supersede them.
        iris = {term.iri for term in contents.terms}
        iris.update(DeclaredTerm.objects.filter(file__in=related).values_list("iri", flat=True))
        dropped_before = {iri for iri, each in _get_declarations(iris).items() if is_dropped(each)}
        replaced.delete()
        _save_file(name, digest, contents)
        _update_terms(iris, dropped_before, contents, find_used, report)
        _update_metadata(contents.namespace)
    return report


def _get_declarations(iris: set[str]) -> dict[str, list[Declaration]]:
    return DeclaredTerm.objects.filter(iri__in=iris).by_iri()


def _get_built_in_metadata(namespace: str) -> tuple[str, str]:
    """Return the title and version of the namespace's built-in table, or empty strings."""
    return next(((each.title, each.version) for each in tables() if each.namespace == namespace), ("", ""))


def _update_metadata(namespace: str) -> None:
    for vocabulary in CachedVocabulary.objects.filter(namespace=namespace):
        vocabulary.update_metadata(*_get_built_in_metadata(namespace))


def _save_file(name: str, digest: str, contents: Contents) -> None:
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


def _update_terms(
    iris: set[str], dropped_before: set[str], contents: Contents, find_used: FindUsedTerms, report: LoadReport
) -> None:
    """Merge each of these terms again from the built-in tables and the loaded files, and fill in `report`."""
    rows = {row.iri: row for row in CachedTerm.objects.filter(iri__in=iris).select_related("vocabulary")}
    declarations = _get_declarations(iris)
    built_in = {iri: builtin().get(iri) or row.to_term() for iri, row in rows.items() if row.is_builtin}
    orphans = rows.keys() - declarations.keys() - built_in.keys()
    unneeded = orphans - _find_needed(orphans, find_used)
    vocabularies = _VocabularyFinder(contents)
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
            else merge_declarations(built_in.get(iri), declared)
        )
        if not before:
            report.added.append(term)
        elif iri not in built_in and is_dropped(declared) and iri not in dropped_before:
            report.kept.append(term)
        elif term != before:
            report.changed.append(term)
        if term != before:
            writes[row.vocabulary if row else vocabularies.get_or_create(iri), iri in built_in].append(term)

    for (vocabulary, is_builtin), terms in writes.items():
        vocabulary.put(terms, is_builtin=is_builtin)
    CachedTerm.objects.filter(iri__in=unneeded).delete()
    CachedVocabulary.objects.filter(pk__in={rows[iri].vocabulary_id for iri in unneeded}, terms=None).delete()


def _find_needed(orphans: set[str], find_used: FindUsedTerms) -> set[str]:
    """Return the undeclared terms that a record uses, or that are ancestors of a used or local term."""
    if not orphans:
        return set()
    children = CachedTerm.objects.filter(parents__overlap=list(orphans)).values_list("iri", flat=True)
    used = find_used(orphans | set(children)) | {iri for iri in children if iri in LOCAL}
    vocabulary = cache.current()
    return orphans & used.union(*map(vocabulary.ancestors, used))


class _VocabularyFinder:
    """The lookup of the `CachedVocabulary` that each new term belongs in."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._known = {each.namespace: each for each in CachedVocabulary.objects.all()}

    def get_or_create(self, iri: str) -> CachedVocabulary:
        namespace = get_namespace(iri)
        if namespace not in self._known and iri.startswith(self._contents.namespace):
            namespace = self._contents.namespace
        if namespace not in self._known:
            preferred = self._contents.prefixes.get(namespace) or _guess_prefix(namespace)
            prefix = _BUILT_IN_PREFIXES.get(namespace) or find_free_prefix(preferred)
            self._known[namespace] = CachedVocabulary.objects.create(
                namespace=namespace, prefix=prefix, title=prefix
            )
        return self._known[namespace]


def _guess_prefix(namespace: str) -> str:
    words = [word for word in re.split(r"[/#:]", namespace) if re.match(r"[A-Za-z]", word)]
    return words[-1].removeprefix("www.").partition(".")[0]
