"""The prefixes that the RDA Registry's tables use without declaring them."""

import re

_ELEMENT = re.compile(r"(?:rda(?P<set>[a-z])[do]?|rof):(?P<name>[CP]\d+)")
_ELEMENT_SETS = {
    "a": "RDA agent properties",
    "c": "RDA classes",
    "e": "RDA expression properties",
    "i": "RDA item properties",
    "m": "RDA manifestation properties",
    "n": "RDA nomen properties",
    "p": "RDA place properties",
    "t": "RDA timespan properties",
    "u": "RDA unconstrained properties",
    "w": "RDA work properties",
    "x": "RDA entity properties",
}
_TERM_LISTS = {
    "rdaar": "AspectRatio",
    "rdabf": "bookFormat",
    "rdabs": "broadcastStand",
    "rdacarx": "RDACarrierEU",
    "rdacc": "RDAColourContent",
    "rdacdt": "RDACartoDT",
    "rdacpc": "configPlayback",
    "rdafmn": "MusNotation",
    "rdafnm": "formatNoteMus",
    "rdafnv": "noteMove",
    "rdafr": "frequency",
    "rdafs": "fontSize",
    "rdaft": "fileType",
    "rdaftn": "TacNotation",
    "rdagen": "RDAGeneration",
    "rdagrp": "groovePitch",
    "rdagw": "grooveWidth",
    "rdaill": "IllusContent",
    "rdalay": "layout",
    "rdamat": "RDAMaterial",
    "rdami": "ModeIssue",
    "rdapf": "presFormat",
    "rdapm": "RDAproductionMethod",
    "rdapol": "RDAPolarity",
    "rdare": "RDARegionalEncoding",
    "rdarm": "recMedium",
    "rdarr": "RDAReductionRatio",
    "rdasca": "scale",
    "rdasco": "soundCont",
    "rdasoi": "statIdentification",
    "rdaspc": "specPlayback",
    "rdatc": "trackConfig",
    "rdaterm": "RDATerms",
    "rdatr": "typeRec",
    "rdavf": "videoFormat",
}

TITLES = {f"http://rdaregistry.info/Elements/{letter}/": title for letter, title in _ELEMENT_SETS.items()}
PREFIXES = {f"rda{letter}": f"http://rdaregistry.info/Elements/{letter}/" for letter in _ELEMENT_SETS} | {
    prefix: f"http://rdaregistry.info/termList/{name}/" for prefix, name in _TERM_LISTS.items()
}


def expand(name: str) -> str | None:
    """Return the IRI for a name such as ``rdaw:P10002``, or None if the prefix is not the Registry's."""
    prefix, _, local = name.partition(":")
    if match := _ELEMENT.fullmatch(name):
        return f"http://rdaregistry.info/Elements/{match['set'] or 'rof'}/{local}"
    if prefix.startswith("rof") and local:
        return f"http://rdaregistry.info/termList/{prefix}/{local}"
    return PREFIXES[prefix] + local if prefix in PREFIXES and local else None
