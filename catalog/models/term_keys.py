"""How the index of used terms names a term."""

from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b

from django.contrib.postgres.fields import ArrayField
from django.db.models import BigIntegerField, Value
from django.db.models.functions import Cast


@lru_cache(maxsize=8192)
def term_key(iri: str) -> int:
    """Eight bytes, whatever the IRI: a record uses dozens, and an index refuses a very long one."""
    return int.from_bytes(blake2b(iri.encode(), digest_size=8).digest(), signed=True)


def array_text(iris: Iterable[str]) -> str:
    """As one value. Django and psycopg would each spend long on every member of a list."""
    return "{" + ",".join(map(str, sorted(set(map(term_key, iris))))) + "}"


def key_array(iris: Iterable[str]) -> Cast:
    return Cast(Value(array_text(iris)), ArrayField(BigIntegerField()))
