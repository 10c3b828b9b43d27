"""Labels for well-known lists, codes and authority entries, which records often give as bare IRIs."""

import re
from functools import cache
from importlib.resources import files

_IN_A_LIST = re.compile(r"http://id\.loc\.gov/(?:authorities/(\w+)/?|vocabulary/(\w+/[\w-]+))")
_IN_AN_AUTHORITY_FILE = re.compile(r"https?://(?P<file>.+)/(?P<entry>[\w.-]+)")
_RDA_LISTS = "http://rdaregistry.info/termList/"
_AUTHORITY_FILES = {
    "d-nb.info/gnd": "GND",
    "id.loc.gov/authorities/classification": "LC class",
    "id.loc.gov/authorities/demographicTerms": "LCDGT",
    "id.loc.gov/authorities/genreForms": "LCGFT",
    "id.loc.gov/authorities/names": "LC name authority",
    "id.loc.gov/authorities/subjects": "LCSH",
    "id.loc.gov/rwo/agents": "LC agent",
    "id.nlm.nih.gov/mesh": "MeSH",
    "id.oclc.org/worldcat/entity": "WorldCat entity",
    "id.worldcat.org/fast": "FAST",
    "isni.org/isni": "ISNI",
    "orcid.org": "ORCID",
    "viaf.org/viaf": "VIAF",
    "vocab.getty.edu/aat": "AAT",
    "vocab.getty.edu/ulan": "ULAN",
    "www.wikidata.org/entity": "Wikidata",
}
_THESAURI = {
    "childrensSubjects": "lcshac",
    "demographicTerms": "lcdgt",
    "genreForms": "lcgft",
    "names": "naf",
    "performanceMediums": "lcmpt",
    "subjects": "lcsh",
}
_NOTE_TYPES = {
    "accmat": "Accompanying material",
    "action": "Action",
    "addphys": "Other physical form",
    "adminhist": "Administrative history",
    "award": "Awards",
    "biblio": "Bibliography",
    "binding": "Binding",
    "biogdata": "Biographical data",
    "citeas": "Preferred citation",
    "computer": "Type of computer file",
    "coverage": "Coverage",
    "credits": "Credits",
    "descsource": "Source of description",
    "exhibit": "Exhibitions",
    "finding": "Finding aid",
    "fundinfo": "Funding",
    "index": "Index",
    "internal": "Internal note",
    "issuance": "Issuance",
    "issuing": "Issuing body",
    "lang": "Language note",
    "loc": "Location of originals",
    "metaentry": "Metadata entry",
    "number": "Numbering",
    "orig": "Original version",
    "participants": "Participants",
    "physical": "Physical details",
    "refcitation": "References",
    "related": "Related material",
    "relnote": "Relationship note",
    "repro": "Reproduction",
    "suppl": "Supplement",
    "with": "Issued with",
}
_LABELS = {
    "issuance": {
        "intg": "Integrating resource",
        "mono": "Single unit",
        "mulm": "Multipart monograph",
        "serl": "Serial",
    },
    "menclvl": {
        "1": "Full, not examined",
        "2": "Less than full, not examined",
        "3": "Abbreviated",
        "4": "Core",
        "5": "Preliminary",
        "7": "Minimal",
        "8": "Prepublication",
        "f": "Full",
    },
    "millus": {
        "chr": "Charts",
        "coa": "Coats of arms",
        "fac": "Facsimiles",
        "for": "Forms",
        "gnt": "Genealogical tables",
        "ill": "Illustrations",
        "ilm": "Illuminations",
        "map": "Maps",
        "mus": "Music",
        "pho": "Phonodisc",
        "pht": "Photographs",
        "pln": "Plans",
        "plt": "Plates",
        "por": "Portraits",
        "sam": "Samples",
    },
    "mnotetype": _NOTE_TYPES,
    "mstatus": {
        "cancinv": "Cancelled or invalid",
        "former": "Former",
        "incmp": "Incomplete",
        "incorrect": "Incorrect",
        "nuba": "Not used by assigner",
        "part": "Partial",
        "t": "Transcribed",
        "tr": "Traced",
        "uba": "Used by assigner",
    },
    "relationship": {
        "continuationinpartof": "Continues in part",
        "otheredition": "Other edition",
        "otherphysicalformat": "Other format",
        "partof": "Part of",
        "relatedwork": "Related work",
        "series": "Series",
        "supplement": "Supplement",
    },
    "resourceComponents": {
        "amt": "Accompanying material",
        "lib": "Libretto",
        "olb": "Original libretto",
        "otx": "Original text",
        "stx": "Sung or spoken text",
        "sub": "Subtitles",
        "sum": "Summary",
        "toc": "Table of contents",
    },
    "vartitletype": {"for": "Former title", "por": "Portion of title"},
}


def get_code_label(iri: str) -> str | None:
    """Return a well-known IRI's label, or else the code that cataloguers know from MARC, such as “lcsh”.

    An entry in an authority file is labelled with the file's name and its number.
    """
    if iri.startswith(_RDA_LISTS):
        term = iri.removeprefix(_RDA_LISTS)
        return _rda_values().get(term) or f"RDA {term.removeprefix('RDA').replace('/', ' ')}"
    if (entry := _IN_AN_AUTHORITY_FILE.fullmatch(iri)) and entry["file"] in _AUTHORITY_FILES:
        return f"{_AUTHORITY_FILES[entry['file']]} {entry['entry']}"
    if not (found := _IN_A_LIST.fullmatch(iri)):
        return None
    if found[1]:
        return _THESAURI.get(found[1], found[1])
    scheme, _, code = found[2].partition("/")
    return _LABELS.get(scheme, {}).get(code, code)


@cache
def _rda_values() -> dict[str, str]:
    _, *lines = (files("catalog.display") / "rda_values.tsv").read_text("utf-8").splitlines()
    return dict(line.split("\t") for line in lines)
