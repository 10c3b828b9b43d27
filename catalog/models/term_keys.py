"""The integer keys under which the search index lists the terms that a record uses."""

from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b

from django.contrib.postgres.fields import ArrayField
from django.db.models import BigIntegerField, Value
from django.db.models.functions import Cast


@lru_cache(maxsize=8192)
def term_key(iri: str) -> int:
    """Hash an IRI to eight bytes. A record uses dozens of IRIs, and an index refuses a very long one."""
    return int.from_bytes(blake2b(iri.encode(), digest_size=8).digest(), signed=True)


def term_keys_literal(iris: Iterable[str]) -> str:
    """Return these IRIs' keys as one Postgres array literal. Django and psycopg are slow over a long list."""
    return "{" + ",".join(map(str, sorted(set(map(term_key, iris))))) + "}"


def term_keys_expression(iris: Iterable[str]) -> Cast:
    """Return these IRIs' keys as a ``bigint[]`` query expression."""
    return Cast(Value(term_keys_literal(iris)), ArrayField(BigIntegerField()))
