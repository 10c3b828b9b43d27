"""Which tables a backup covers, and which it leaves out."""

from django.apps import apps
from django.conf import settings
from django.db import connection
from psycopg.sql import SQL, Composable, Identifier

from vocab.models import CachedTerm

APP_LABELS = [
    app.label for app in apps.get_app_configs() if app.name in settings.PRESSMARK_APPS and app.models_module
]
TRANSIENT_TABLES = frozenset({"catalog_outsidereply", "catalog_allowance", "catalog_presence"})
"""The tables left out of a backup: cached lookup replies, rate limits, and who has a form open."""

_AUTO_POPULATED_TABLES = TRANSIENT_TABLES | {
    "accounts_team",
    "catalog_stamping",
    "vocab_cachedterm",
    "vocab_cachedvocabulary",
    "vocab_cachestate",
}


def list_app_tables() -> list[str]:
    """Return Pressmark's tables as the database has them. During a restore they differ from the models."""
    prefixes = tuple(f"{each}_" for each in APP_LABELS)
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def join_identifiers(names: list[str]) -> Composable:
    """Return the names as quoted, comma-separated SQL identifiers."""
    return SQL(", ").join(map(Identifier, names))


def is_catalog_empty() -> bool:
    """Return whether the database has only the rows that Pressmark creates by itself."""
    with connection.cursor() as cursor:
        for table in set(list_app_tables()) - _AUTO_POPULATED_TABLES:
            cursor.execute(SQL("SELECT 1 FROM {} LIMIT 1").format(Identifier(table)).as_string())
            if cursor.fetchone():
                return False
    return not CachedTerm.objects.filter(is_builtin=False).exists()
