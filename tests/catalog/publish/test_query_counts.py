"""What reading costs in queries, for someone who is not signed in."""

import pytest
from lxml import html

from catalog.models import Record, queries
from tests.catalog.records import BOOK, load, title

PAGES = {"work": 7, "instance": 7, "item": 7, "thoreau": 7}
RDF = {"work": 4, "instance": 4, "item": 4, "thoreau": 3}
MORE = """
:work bib:hasActivity [ a bib:EditorActivity ; bib:hasAgent :editor{n} ] .
:editor{n} a foaf:Person ; foaf:name "Editor {n}" .
:instance{n} a bf:Instance ; bf:instanceOf :work .
:item{n} a bf:Item ; bf:itemOf :instance .
:copy{n} a bf:Item ; bf:itemOf :instance{n} .
:work{n} a bf:Work ; {title} ; bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent :thoreau ] .
"""


@pytest.mark.parametrize("more", [0, 30])
def test_a_larger_family_takes_no_more_queries(client, team, django_assert_num_queries, more):
    records = load(BOOK + "".join(MORE.format(n=n, title=title(f"Essay {n}")) for n in range(more)), team)
    for suffix, counts in {"": PAGES, ".ttl": RDF}.items():
        for name, count in counts.items():
            url = records[name].get_absolute_url() + suffix
            assert client.get(url).status_code == 200
            with django_assert_num_queries(count, info=url):
                client.get(url)


def test_a_works_many_instances_come_fifty_to_a_page(client, team):
    more = "".join(f":instance{n} a bf:Instance ; bf:instanceOf :work .\n" for n in range(52))
    url = load(BOOK + more, team)["work"].get_absolute_url()
    first, second = (html.fromstring(client.get(url, {"page": n}).content) for n in (1, 2))
    listed = [page.xpath("//li[@class='card instance']/div//a/@href") for page in (first, second)]
    assert list(map(len, listed)) == [50, 3]
    assert len({*listed[0], *listed[1]}) == 53
    assert first.xpath("//a[@rel='next']/@href") == ["?page=2"]
    assert first.findtext(".//script").count("/instances/") == 53


def test_a_record_read_by_sql_is_the_one_that_the_orm_reads(book, team, django_assert_num_queries):
    stored = book["instance"]
    with django_assert_num_queries(1):
        found = queries.find_record(stored.type, stored.id)
        assert (found.team, found.team.name) == (team, team.name)
        for field in stored._meta.concrete_fields:
            assert getattr(found, field.attname) == getattr(stored, field.attname)
    assert queries.find_record("work", stored.id) is None


def test_asking_for_nothing_takes_no_query(db, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert (
            queries.get_live_records([])
            == list(Record.objects.below([]))
            == queries.get_record_stubs([])
            == queries.get_mentions([])
            == []
        )
