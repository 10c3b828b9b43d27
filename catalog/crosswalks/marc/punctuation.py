"""ISBD punctuation, which MARC puts at the end of the subfield before the one that it introduces."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from .notation import Subfield

# Cataloguing abbreviations, then months, then states and provinces.
_ABBREVIATIONS = frozenset(
    """
    approx arr assn aufl ausg bd bros ca ch cie cm co col comp corp cent dept diagrs dr ed eds enl esq etc
    facsim facsims fig figs fol ft govt hrsg ill illus in inc introd jr ltd min mm mr mrs ms no nos op p
    pbk port ports pp print prof pt pts pub publ rev sec ser sess sr st ste suppl tr univ ver vol vols
    jan feb mar apr aug sept oct nov dec
    ala ariz calif colo conn del fla ga ind kan ky la mass md me mich minn miss mo mont neb nev okla ont
    pa que tenn tex va vt wash wis wyo
    """.split()  # noqa: SIM905
)
# The last two are Unicode direction marks, which some systems put after the punctuation.
_TRAILING = " ,:;/=،؛\u200e\u200f"
_ENDINGS = frozenset(_TRAILING + ".+")
_ALTERNATIVE_MARKS = ("=", ";")

Trim = tuple[int, str, int]
"""The index of a subfield that may end in a mark, its usual mark, and the next subfield's index, or 0."""


def strip_end_mark(text: str, *, full_stop: bool = True) -> str:
    """Remove trailing ISBD punctuation, but not the full stop of an abbreviation or an initial."""
    stripped = text.rstrip(_TRAILING).removesuffix(" +")
    if full_stop and stripped.endswith(".") and not ends_in_abbreviation(stripped):
        stripped = stripped[:-1].rstrip()
    return stripped or text


def ends_in_abbreviation(text: str) -> bool:
    return _is_abbreviation(text[:-1].rpartition(" ")[2])


@lru_cache(maxsize=4096)
def _is_abbreviation(last_word: str) -> bool:
    word = last_word.lstrip("([").rpartition("-")[2]
    if word.endswith((")", "]")) or word[-1:].isdigit():
        return False
    return (len(word) == 1 and word.isupper()) or "." in word or word.lower() in _ABBREVIATIONS


def add_end_mark(text: str, mark: str, unless: str = "") -> str:
    """Append the mark, unless the text already ends in it, in an equivalent, or in one of `unless`."""
    serving = {".": ".?!-", ",": ",-"}.get(mark, mark.strip()) + unless
    return text if not mark or text[-1:] in serving else text + mark


@dataclass(frozen=True, slots=True)
class Punctuation:
    """The ISBD punctuation of one field."""

    before: Mapping[str, str] = field(default_factory=dict)
    """The mark that introduces a subfield, keyed by its code, or by the previous code plus its own."""
    end: str = ""
    """The mark that ends the field."""
    no_end_after: str = ')]"'
    ending_codes: str = ""
    """If any are given, only these subfields take the mark that ends the field."""

    def trims(
        self, codes: Sequence[str], runs: Mapping[str, str], mapped: Container[str]
    ) -> tuple[Trim, ...]:
        """Return where to strip marks from a field with these subfield codes.

        Subfields with the same value in `runs` make one text, whose inner punctuation stays.
        """
        trims = []
        places = _find_punctuated_places(codes)
        for place, following in zip(places, [*places[1:], None], strict=False):
            code = codes[place]
            if following is None:
                trims.append((place, self._get_end_mark(code), 0))
            elif not (code in runs and runs[code] == runs.get(codes[following])):
                mark = self._get_mark_between(code, codes[following])
                trims += [(place, mark, following)] if mark or code in mapped else []
        return tuple(trims)

    def restored(
        self, subfields: list[Subfield], runs: Mapping[str, str], unusual: Mapping[int, str]
    ) -> list[Subfield]:
        """Return the subfields with their punctuation added. `unusual` overrides marks, by index."""
        result = list(subfields)
        places = _find_punctuated_places([code for code, _ in subfields])
        for place, following in zip(places, [*places[1:], None], strict=False):
            code, text = subfields[place]
            if following is None:
                result[place] = code, add_end_mark(text, self._get_end_mark(code), self.no_end_after)
            elif not (code in runs and runs[code] == runs.get(subfields[following][0])):
                usual = self._get_mark_between(code, subfields[following][0])
                result[place] = (
                    code,
                    add_end_mark(text, f" {unusual[following]}" if following in unusual else usual),
                )
        return result

    def _get_mark_between(self, code: str, next_code: str) -> str:
        return self.before.get(code + next_code, self.before.get(next_code, ""))

    def _get_end_mark(self, code: str) -> str:
        return self.end if code in (self.ending_codes or code) else ""


def strip_punctuation(
    subfields: list[Subfield], trims: tuple[Trim, ...]
) -> tuple[list[Subfield], dict[int, str]]:
    """Return the subfields without their end marks and, by index, any unusual mark before one."""
    result, unusual = list(subfields), {}
    for place, mark, following in trims:
        code, text = subfields[place]
        if (last := text[-1]) not in _ENDINGS:
            continue
        result[place] = code, strip_end_mark(text, full_stop=bool(mark) and (last == "." or not following))
        if mark and following and last in _ALTERNATIVE_MARKS and last != mark[-1]:
            unusual[following] = last
    return result, unusual


def _find_punctuated_places(codes: Sequence[str]) -> list[int]:
    """Return the indexes of the text subfields. Control subfields, $u and $w take no punctuation."""
    return [place for place, code in enumerate(codes) if code.isalpha() and code not in "uw"]
