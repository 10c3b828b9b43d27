import pytest
from lxml import html

from vocab import cache
from vocab.models import CachedVocabulary
from vocab.namespaces import BIB, Namespace
from vocab.terms import Kind, Term

MO = Namespace("http://example.org/music/")


@pytest.fixture
def read(client, db):
    def read(path, **query):
        response = client.get(path, query)
        assert response.status_code == 200
        return html.fromstring(response.content.decode())

    return read


@pytest.fixture
def music(db):
    """A loaded vocabulary, with the oddities that files have."""
    terms = [
        Term(
            MO.CD,
            Kind.CLASS,
            "CD",
            parents=(BIB.AudioDisc,),
            definition="Read by a <laser>.",
            labels=(("fr", "Disque compact"),),
            equivalents=("http://example.org/other/CD",),
        ),
        Term(MO.Hen, Kind.CLASS, "Hen", parents=(MO.Egg,)),
        Term(MO.Egg, Kind.CLASS, "Egg", parents=(MO.Hen,), deprecated=True),
        Term(MO["formats/é#1.ttl"], Kind.INDIVIDUAL, "Oddly named"),
    ]
    with cache.changing():
        CachedVocabulary.objects.create(prefix="mo", namespace=str(MO), title="Music", version="2.1").put(
            terms
        )
    yield
    cache.expire()


def text(element):
    return " ".join(element.text_content().split())


def facts(page):
    return {text(row[0]): [text(each) for each in row[1:]] for row in page.xpath("//dl/div")}
