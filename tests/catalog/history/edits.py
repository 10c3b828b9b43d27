"""Test support: edits that make revisions, and the text of the history pages."""

from catalog import store
from catalog.description import Literal, Node, describe
from tests.catalog.forms import dom
from tests.catalog.records import reloaded
from vocab.namespaces import BIB, DCTERMS, OA, RDF, RDFS


def edit(record, user, change):
    """`change` is given the record's thing."""
    record = reloaded(record)
    description = record.fresh_description()
    change(description.root)
    store.save([store.Change(record.id, record.type, description, record.revision)], by=user)
    return reloaded(record)


def delete(record, user):
    store.delete(reloaded(record), reloaded(record).revision, by=user)
    return reloaded(record)


def subjects(*labels):
    return lambda thing: thing.set(
        DCTERMS.subject, (Node().add(RDFS.label, Literal(each)) for each in labels)
    )


def summary(text, language="en"):
    def change(thing):
        thing.nodes(BIB.isTargetOf)[0].nodes(OA.hasBody)[0].set(RDF.value, [Literal(text, language)])

    return change


def note(text):
    return Node().add(OA.hasBody, describe(OA.TextualBody).add(RDF.value, Literal(text)))


def notes(record):
    annotations = reloaded(record).description.root.nodes(BIB.isTargetOf)
    return [each.nodes(OA.hasBody)[0].text(RDF.value) for each in annotations]


def text_of(element):
    return " ".join(element.text_content().split())


def said(client, record, query=""):
    """The sentences of each revision, the newest first."""
    page = dom(client.get(f"{record.get_absolute_url()}/history{query}"))
    return [[text_of(each) for each in changes] for changes in page.find_class("changes")]
