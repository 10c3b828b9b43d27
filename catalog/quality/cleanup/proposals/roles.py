"""The phrases that name roles in credits, and their parser."""

import re
from dataclasses import dataclass
from functools import cache

from catalog.description.text import split_words
from vocab.builtin import builtin
from vocab.namespaces import BIB, RELATORS

# By relator code. Each relator's own label counts too, and so does any of these with an “s”.
# A word that could be either of two roles is left out: “art”, “production”, “sound”, “video”.
_PHRASES = {
    "act": "actress, actresses, cast, starring",
    "adp": "adapted, adaptation",
    "adi": "art direction",
    "anm": "animated, animation",
    "arr": "arr, arranged, arrangement",
    "art": "painted, painting",
    "aud": "dialog, dialogue",
    "aus": "screenplay, script, scriptwriter, script writer",
    "aut": "writer, written, text",
    "chr": "choreographed, choreography",
    "clr": "coloring, colouring, colourist",
    "cmm": "commentary",
    "cmp": "composed, music, original music, musical score",
    "cnd": "conducted",
    "cng": "cinematography, director of photography, directors of photography",
    "com": "comp, compiled",
    "cop": "camera, cameraman, cameramen, camerawork",
    "cre": "created",
    "csl": "adviser, advisor",
    "cst": "costume, costume design",
    "ctb": "collaborator",
    "ctg": "cartography",
    "drt": "directed, direction",
    "dsr": "design, designed",
    "edt": "ed, edited, editing",
    "egr": "engraved, engraving",
    "flm": "film editing",
    "ill": "ill, illus, illustrated, illustration",
    "lbt": "libretto",
    "lgd": "lighting, lighting design",
    "lyr": "lyrics",
    "msd": "music director, music direction, musical direction",
    "nrt": "narrated, narration",
    "pht": "photographed, photography, photograph, photo",
    "pre": "presented",
    "prf": "performed",
    "pro": "produced",
    "prs": "production design",
    "res": "research, researched",
    "sds": "sound design",
    "sgd": "staged, staging",
    "sfx": "special effects",
    "std": "set design",
    "trl": "tr, trans, translated, translation",
    "vdg": "videography",
}
# Relators whose labels are everyday words, or name no agent.
_NOT_ROLES = frozenset({"dbp", "evp", "led", "med", "mfp", "oth", "pad", "prp", "pup", "stg", "uvp"})
_BETWEEN_ROLES = re.compile(r"\s*(?:,\s*and\b|,|/|&|\band\b|(?<=\w)-(?=\w))\s*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class CreditRole:
    """A role that an agent is credited with."""

    label: str
    iri: str = ""
    """An Activity class or, where there is none, a relator. A role in a cataloguer's own words has none."""


def parse_roles(text: str) -> list[CreditRole]:
    """Return the roles in “Writer and narrator”, or none unless every word is recognised."""
    if whole := _find_role(text):
        return [whole]
    parts = [_find_role(part) for part in _BETWEEN_ROLES.split(text)]
    return list(dict.fromkeys(filter(None, parts))) if all(parts) else []


def parse_typed_roles(text: str) -> list[CreditRole]:
    """Parse a cataloguer's comma-separated roles, keeping an unknown one in their own words."""
    parts = [text] if parse_roles(text) else filter(None, map(str.strip, text.split(",")))
    return list(dict.fromkeys(role for part in parts for role in parse_roles(part) or [CreditRole(part)]))


def known_roles() -> list[CreditRole]:
    """Return every recognised role, sorted by label."""
    return sorted(set(_roles_by_phrase().values()), key=lambda role: role.label)


def role_words(role: CreditRole) -> set[str]:
    """Return every word that may stand for this role."""
    phrases = (phrase for phrase, each in _roles_by_phrase().items() if each == role)
    return {
        *split_words(role.label),
        *split_words(f"{role.label}s"),
        *(word for phrase in phrases for word in phrase),
    }


def _find_role(text: str) -> CreditRole | None:
    return _roles_by_phrase().get(tuple(split_words(text)))


@cache
def _roles_by_phrase() -> dict[tuple[str, ...], CreditRole]:
    vocabulary = builtin()
    classes = {term.code: term for term in vocabulary.descendants(BIB.Activity) if term.code}
    found = {}
    for relator in vocabulary.in_namespace(RELATORS):
        # A label with a comma could not be told from a list of roles.
        if relator.code and relator.code not in _NOT_ROLES and "," not in relator.label:
            role = CreditRole(relator.label, classes.get(relator.code, relator).iri)
            for phrase in filter(None, (role.label, *_PHRASES.get(relator.code, "").split(", "))):
                found[tuple(split_words(phrase))] = found[tuple(split_words(f"{phrase}s"))] = role
    return found
