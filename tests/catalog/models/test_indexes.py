import pytest
from django.db import connection

from catalog.models import Record

IRIS = [f"http://example.org/{number}" for number in range(300)]


@pytest.mark.parametrize(
    ("lookup", "index"),
    [
        ("imported_as", "record_source_key"),
        ("mentioning", "search_terms"),
        ("agents_mentioning", "search_agent_terms"),
    ],
)
def test_the_lookups_of_an_import_can_use_their_indexes_however_long_the_list(book, lookup, index):
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
    assert index in getattr(Record.objects, lookup)(IRIS).order_by().explain()
