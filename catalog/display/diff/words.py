"""A word-level diff of two texts."""

import re
from dataclasses import dataclass
from itertools import groupby

from rapidfuzz.distance import Levenshtein

# Chinese and Japanese have no spaces, so each character is a word. Others stay whole: Arabic letters join.
_UNSPACED = "\u3000-\u30ff\u3400-\u9fff\U00020000-\U0003ffff"
_TOKEN = re.compile(rf"\s+|[{_UNSPACED}]|[^\s{_UNSPACED}]+")
_CONTEXT = 20
"""Words and spaces kept on either side of a change."""


@dataclass(frozen=True, slots=True)
class TextRun:
    """A stretch of text that is either changed or the same in both versions."""

    text: str
    is_changed: bool = False


def diff_words(before: str, after: str) -> tuple[list[TextRun], list[TextRun]]:
    """Split the old and the new text into changed and unchanged runs. Long unchanged runs are elided."""
    old, new = _TOKEN.findall(before), _TOKEN.findall(after)
    # difflib takes seconds over a long note that repeats itself, as a list of contents does.
    steps = Levenshtein.opcodes(old, new)
    left: list[TextRun] = []
    right: list[TextRun] = []
    for place, step in enumerate(steps):
        was, now = old[step.src_start : step.src_end], new[step.dest_start : step.dest_end]
        follows, precedes = place > 0, place < len(steps) - 1
        is_a_gap = follows and precedes and "".join(was).isspace()
        if step.tag == "equal" and not is_a_gap:
            same = TextRun(_elide(was, follows, precedes))
            left.append(same)
            right.append(same)
        else:
            left.append(TextRun("".join(was), is_changed=True))
            right.append(TextRun("".join(now), is_changed=True))
    return _merge_runs(left), _merge_runs(right)


def _elide(tokens: list[str], follows_a_change: bool, precedes_a_change: bool) -> str:
    if len(tokens) <= 3 * _CONTEXT or not (follows_a_change or precedes_a_change):
        return "".join(tokens)
    start = tokens[:_CONTEXT] if follows_a_change else []
    end = tokens[-_CONTEXT:] if precedes_a_change else []
    return "".join([*start, " […] ", *end])


def _merge_runs(runs: list[TextRun]) -> list[TextRun]:
    alike = groupby((run for run in runs if run.text), key=lambda run: run.is_changed)
    return [TextRun("".join(run.text for run in group), is_changed) for is_changed, group in alike]
