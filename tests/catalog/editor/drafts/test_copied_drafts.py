from catalog.models import Record
from tests.catalog.editor.copy_cataloguing.conftest import sru  # noqa: F401
from tests.catalog.editor.copy_cataloguing.sru_replies import QUILL, found, harbor_book, previews, search
from tests.catalog.forms import dom
from vocab.namespaces import OWL

from .tabs import Tab


def test_a_resumed_copy_keeps_its_source_and_its_authority_links(signed_in, sru):  # noqa: F811
    sru(found(harbor_book()))
    preview = dom(signed_in.get(previews(search(signed_in))[0]))
    tab = Tab(signed_in, preview.xpath("//a[.='Open in the editor']/@href")[0])
    tab.type("Title", "Retitled here", "Work")
    resumed = Tab(signed_in, tab.keep())
    assert resumed.typed() == tab.typed()
    resumed.save()
    agent, instance, work = Record.objects.order_by("kind")
    assert work.label.startswith("Retitled here")
    assert work.source_iri
    assert instance.source_iri
    assert agent.description.root.iris(OWL.sameAs) == [QUILL]
