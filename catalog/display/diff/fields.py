"""How two descriptions of a record differ, field by field, in a cataloguer's words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from django.contrib.humanize.templatetags.humanize import ordinal
from rapidfuzz.distance import LCSseq

from catalog.description import Description, Kind, Literal, Node, titles
from catalog.display.facts import Fact, build_fact, get_heading
from catalog.display.names import DisplayName, NameResolver, get_prefixed_name
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import CONTINUED, LOOSE, FieldEntry
from catalog.profiles.fields import OTHER, Display, Field, Profile, Widget
from vocab.namespaces import BF, BIB, DCTERMS, RDF, VIVO

from .alignment import ValueVersion, align_values
from .unchanged import CollapsingArranger, UnchangedParts, find_unchanged_parts
from .words import TextRun, diff_words

_NONE = DisplayName("none")


class DifferenceVerb(StrEnum):
    """What happened to a value."""

    ADDED = "Added"
    REMOVED = "Removed"
    CHANGED = "Changed"
    MOVED = "Moved"


@dataclass(frozen=True, slots=True)
class FieldLocation:
    """Where a difference is: a field and, if that is ambiguous, one of its values."""

    label: str
    name: DisplayName | None = None


@dataclass(frozen=True)
class Difference:
    """One value that was added, removed, changed or moved."""

    verb: DifferenceVerb
    place: FieldLocation
    before: tuple[DisplayName, ...] = ()
    after: tuple[DisplayName, ...] = ()
    within: tuple[FieldLocation, ...] = ()
    """The parts that contain it, nearest first."""

    @property
    def path(self) -> list[FieldLocation]:
        return [*reversed(self.within), self.place]

    @property
    def holders(self) -> list[FieldLocation]:
        """Enough of `within` for a sentence: the nearest and the outermost, with no name repeated."""
        nearest, outermost = self.within[:-1][:1], self.within[-1:]
        told = {*self.before, *self.after, *(each.name for each in outermost)}
        return [*(FieldLocation(each.label) if each.name in told else each for each in nearest), *outermost]

    @cached_property
    def marks(self) -> tuple[list[TextRun], list[TextRun]] | None:
        """The word-level diff of the old and the new text, if one text became another."""
        match self.verb, self.before, self.after:
            case DifferenceVerb.CHANGED, [was], [now] if not (was.url or now.url):
                return diff_words(was.text, now.text)
        return None


class DescriptionDiffer:
    """A differ for descriptions of one record. `names` must cover all of them."""

    def __init__(self, kind: Kind, names: NameResolver) -> None:
        self._kind, self._names = kind, names
        self._profile: Profile = get_active_profile()

    def differences(self, before: Description, after: Description) -> list[Difference]:
        """List the differences. There are none if only parts' ids, or the order of unlike fields, differ."""
        significant = self._compare(
            before, after, _is_significant, find_unchanged_parts(before.root, after.root)
        )
        return significant or self._compare(before, after, lambda field: True, {})

    def _compare(
        self,
        before: Description,
        after: Description,
        includes: Callable[[Field], bool],
        collapsed: UnchangedParts,
    ) -> list[Difference]:
        entries = (
            CollapsingArranger(self._profile, self._names.vocabulary, collapsed).record(each, self._kind)
            for each in (before, after)
        )
        old, new = (ValueVersion.of(each, includes, collapsed) for each in entries)
        return list(self._compare_fields(old, new, ()))

    def _compare_fields(
        self, old: ValueVersion, new: ValueVersion, within: tuple[FieldLocation, ...]
    ) -> Iterator[Difference]:
        is_retitled = _title(old) != _title(new)
        if is_retitled and (was := _title(old)) and (now := _title(new)):
            yield self._compare_literals(was, now, FieldLocation(within[0].label), within[1:])
        fields = {group.field.id: group.field for each in (new, old) for group in each.entry.groups}
        for field in fields.values():
            olds, news = old.fields.get(field.id, []), new.fields.get(field.id, [])
            if [each.content for each in olds] == [each.content for each in news]:
                continue
            if is_retitled and _title(old) and _title(new):
                if field.predicate == DCTERMS.hasPart:
                    continue
                if field.predicate == RDF.value:
                    olds, news = olds[1:], news[1:]
            yield from self._compare_field(olds, news, within)

    def _compare_field(
        self, olds: list[ValueVersion], news: list[ValueVersion], within: tuple[FieldLocation, ...]
    ) -> Iterator[Difference]:
        pairs = align_values(olds, news, nested=bool(within))
        kept = set(pairs.values())
        for old in olds:
            if old not in kept:
                place, above = self._locate(old, within)
                yield Difference(DifferenceVerb.REMOVED, place, before=self._summarise(old), within=above)
        for new in news:
            if new not in pairs:
                place, above = self._locate(new, within)
                yield Difference(DifferenceVerb.ADDED, place, after=self._summarise(new), within=above)
            elif new.content != pairs[new].content:
                yield from self._compare_value(pairs[new], new, within)
        for new in _find_moved(pairs):
            was, now = (DisplayName(str(ordinal(each.place))) for each in (pairs[new], new))
            place = FieldLocation(self._label(new.entry), self._summarise(new)[0])
            yield Difference(DifferenceVerb.MOVED, place, (was,), (now,), within)

    def _compare_value(
        self, old: ValueVersion, new: ValueVersion, within: tuple[FieldLocation, ...]
    ) -> Iterator[Difference]:
        place, above = self._locate(old, within)
        was, now = old.entry.value, new.entry.value
        is_one_thing = (old.is_part and new.is_part) or (old.id and old.id == new.id)
        if isinstance(was, Literal) and isinstance(now, Literal):
            yield self._compare_literals(was, now, place, above)
        elif is_one_thing and (old.is_expanded_elsewhere or new.is_expanded_elsewhere):
            if self._names.of(was) != self._names.of(now):
                yield Difference(
                    DifferenceVerb.CHANGED, place, (self._names.of(was),), (self._names.of(now),), above
                )
        elif is_one_thing and (old.fields or new.fields):
            yield from self._compare_fields(old, new, (replace(place, name=self._summarise(old)[0]), *above))
        else:
            before, after = self._summarise(old), self._summarise(new)
            if before[0].text == after[0].text:
                place, above = FieldLocation("Link"), (replace(place, name=before[0]), *above)
                before, after = (_address(old),), (_address(new),)
            yield Difference(DifferenceVerb.CHANGED, place, before, after, above)

    def _compare_literals(
        self, was: Literal, now: Literal, place: FieldLocation, within: tuple[FieldLocation, ...]
    ) -> Difference:
        before, after = self._names.of(was), self._names.of(now)
        if was.text == now.text:
            within = (replace(place, name=after), *within)
            place = FieldLocation("Language tag" if was.language != now.language else "Datatype")
            before, after = self._tag(was), self._tag(now)
        elif was.text.split() == now.text.split():
            place, within = FieldLocation("Spacing"), (place, *within)
        return Difference(DifferenceVerb.CHANGED, place, (before,), (after,), within)

    def _tag(self, literal: Literal) -> DisplayName:
        if literal.datatype:
            return DisplayName(get_prefixed_name(literal.datatype, self._names.vocabulary))
        return DisplayName(literal.language) if literal.language else _NONE

    def _locate(
        self, version: ValueVersion, within: tuple[FieldLocation, ...]
    ) -> tuple[FieldLocation, tuple[FieldLocation, ...]]:
        """Return where a value is. A bare field takes its part's label: a summary's text is the summary."""
        field = version.entry.field
        is_bare = Display.BARE in field.display and field.predicate not in {RDF.type, DCTERMS.hasPart}
        if within and is_bare:
            return FieldLocation(within[0].label), within[1:]
        return FieldLocation(self._label(version.entry)), within

    def _label(self, entry: FieldEntry) -> str:
        heading = get_heading(entry, self._names)
        if _is_title_part(entry) and isinstance(entry.value, Node) and entry.value.types:
            return self._names.as_term(Node(entry.value.types[0])).text
        if entry.field.widget is Widget.STAMP:
            return "Signature" if entry.predicate == DCTERMS.creator else f"Date stamp “{heading}”"
        if entry.predicate in {LOOSE, CONTINUED}:
            return "Further description"
        if entry.field.predicate:
            return heading
        return f"{'Statement' if entry.field is OTHER else entry.field.label} “{heading}”"

    def _summarise(self, version: ValueVersion) -> tuple[DisplayName, ...]:
        """Return the names that stand for a value. Text is as stored, so changes of punctuation show."""
        value = version.entry.value
        if isinstance(value, Literal):
            return (self._names.of(value),)
        if _is_title_part(version.entry):
            return (self._names.of(value),)
        return tuple(_names_in(build_fact(version.entry, self._names))) or (self._names.of(value),)


def _is_significant(field: Field) -> bool:
    """Return False for ranks and date stamps, which are listed only when nothing else has changed."""
    is_a_date_stamp = field.widget is Widget.STAMP and field.predicate != DCTERMS.creator
    return not is_a_date_stamp and field.predicate != VIVO.rank


def _title(version: ValueVersion) -> Literal | None:
    entry = version.entry
    is_title = entry.predicate in {BIB.hasPreferredTitle, BF.title}
    return titles.get_full_title(entry.value) if is_title and isinstance(entry.value, Node) else None


def _is_title_part(entry: FieldEntry) -> bool:
    return entry.field.predicate == DCTERMS.hasPart and Display.BARE in entry.field.display


def _address(version: ValueVersion) -> DisplayName:
    return DisplayName(version.id) if version.id and not version.is_part else _NONE


def _names_in(fact: Fact) -> Iterator[DisplayName]:
    if fact.name and fact.style != Widget.STAMP:
        yield fact.name
    for detail in fact.details:
        yield from _names_in(detail)


def _find_moved(pairs: dict[ValueVersion, ValueVersion]) -> list[ValueVersion]:
    """Return the fewest values whose moving explains the new order."""
    news = sorted(pairs, key=lambda each: each.place)
    order = [pairs[each].place for each in news]
    former = sorted(order)
    strays = (step.dest_pos for step in LCSseq.editops(former, order) if step.tag == "insert")
    return [news[place] for place in strays if order[place] != former[place]]
