"""The parser for lists of names in direct order."""

import re

from catalog.description.text import split_words

from .roles import parse_roles

_COMMA = re.compile(r"\s*,\s*(?:(?:and|&)\s+)?")
_AND = re.compile(r"\s+(?:and|&)\s+")
_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\ufe20-\ufe2f.'’-])*")
_ELIDED = re.compile(r"^(?:[dl]['’]|(?:al|el)-)")
_SUFFIX = re.compile(r"(?:Jr|Sr|Inc|Ltd|LLC|II|III|IV|Ph\. ?D|M\.D|D\.D\.S)\.?")
_ABBREVIATION = re.compile(
    r"(?:[^\W\d_]\.-?)+|(?:Jr|Sr|Dr|Mr|Mrs|Ms|St|Prof|Rev|Inc|Ltd|Co|Corp|Bros|Ph\.D)\."
)
_PARTICLES = frozenset(
    {"al", "bin", "da", "das", "de", "del", "della", "den", "der", "di", "do", "dos", "du", "ibn", "la", "le"}
    | {"ten", "ter", "van", "von", "y", "zu"}
)
_CORPORATE = frozenset(
    {"associates", "association", "bros", "co", "college", "company", "corp", "corporation", "department"}
    | {"ensemble", "films", "foundation", "group", "inc", "institute", "library", "llc", "ltd", "museum"}
    | {"orchestra", "pictures", "press", "productions", "records", "society", "studio", "studios"}
    | {"television", "university"}
)
_MAX_NAME_WORDS = 6


def parse_names(text: str) -> list[str]:
    """Return the names in “A, B, Jr., and C.”, or none if the text has anything else."""
    if not _ABBREVIATION.fullmatch(text.rpartition(" ")[2]):
        text = text.removesuffix(".")
    names: list[str] = []
    for piece in _COMMA.split(text.strip()):
        for name in _AND.split(piece):
            if names and _SUFFIX.fullmatch(name):
                names[-1] += f", {name}"
            elif _is_name(name):
                names.append(name)
            else:
                return []
    # “Beymer, Richard” and “Simon and Schuster” are one name each, and a body after a person may employ them.
    is_doubtful = any(" " not in name or is_corporate(name) for name in names)
    return [] if len(names) > 1 and is_doubtful else names


def is_corporate(name: str) -> bool:
    """Return whether a name has a word that suggests an organisation."""
    return not _CORPORATE.isdisjoint(split_words(name))


def _is_name(text: str) -> bool:
    parts = text.split()
    if not 0 < len(parts) <= _MAX_NAME_WORDS or parse_roles(text) or parts[-1] in _PARTICLES:
        return False
    return all(part in _PARTICLES or _is_name_word(part) for part in parts)


def _is_name_word(word: str) -> bool:
    ends_sentence = word.endswith(".") and not _ABBREVIATION.fullmatch(word)
    return bool(_WORD.fullmatch(word)) and not (ends_sentence or _ELIDED.sub("", word)[:1].islower())
