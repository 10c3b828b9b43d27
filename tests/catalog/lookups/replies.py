"""Small replies in each service's format, and what becomes of them in a record."""

import json

from catalog.models import Record

from .replay import Reply

NAMES, SUBJECTS, GENRES = (f"/authorities/{each}/suggest2" for each in ("names", "subjects", "genreForms"))
LC = "http://id.loc.gov/authorities/"


def loc_hit(entry, label, key="", variant="", **more):
    more["marcKeys"] = [key] if key else []
    return {"uri": LC + entry, "aLabel": label, "vLabel": variant, "more": more}


def loc(*hits, **how):
    return Reply(json.dumps({"count": len(hits), "hits": hits}), **how)


def fast(number, label, tag):
    document = {"idroot": [f"fst{number:08}"], "auth": label, "type": "auth", "tag": tag}
    return Reply(json.dumps({"response": {"docs": [document]}}))


def wikidata(item, label, description=""):
    display = {"label": {"value": label}, "description": {"value": description}}
    return Reply(json.dumps({"search": [{"id": item, "display": display}]}))


def getty(number, label):
    found = {
        "s": {"type": "uri", "value": f"http://vocab.getty.edu/aat/{number}"},
        "name": {"type": "literal", "value": label},
    }
    return Reply(json.dumps({"head": {"vars": ["s", "name", "parents"]}, "results": {"bindings": [found]}}))


def marc_lines(client, *starts):
    """Of the catalog's one Instance."""
    text = client.get(f"{Record.objects.get(kind='instance').get_absolute_url()}.mrk").content.decode()
    return [line[1:].replace("\\", "#") for line in text.splitlines() if line[1:].startswith(starts)]
