"""Records with legacy text."""

from catalog.models import LegacyText
from tests.catalog.forms import dom
from tests.catalog.records import title

BEYMER = "Photographer, Richard Beymer."


def legacy(text):
    return f'"{text}"^^bibdt:legacySourceData'


def film(name, note=BEYMER):
    agent = f"[ a foaf:Agent ; foaf:name {legacy(note)} ]"
    return f":{name} a bf:Work ; {title(name)} ; bib:hasActivity [ a bib:Activity ; bib:hasAgent {agent} ] ."


def entry_url(text=BEYMER):
    return f"/cleanup/texts/{LegacyText.objects.filter(text=text).first().key}"


def opened(client, url):
    """What the edit step would send untouched."""
    form = dom(client.get(url)).xpath("//main//form")[0]
    return {name: value for name, value in form.form_values() if "__prefix__" not in name}


def accept(client, url, typed=None):
    return client.post(url, opened(client, url) | (typed or {}), follow=True)
