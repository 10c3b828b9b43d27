"""034, 255 and 300 to 386: extent, frequency, scale, and physical and musical characteristics."""

import re
from math import ceil

from catalog.crosswalks.marc import joined_text
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation
from catalog.crosswalks.marc.read_context import Holder, ReadContext
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import HolderRule, LiteralRule, Rule
from catalog.crosswalks.marc.subfields import (
    MATERIALS_SPECIFIED,
    CodedTerm,
    JoinedText,
    Slot,
    SlotTarget,
    Text,
    via,
)
from catalog.crosswalks.marc.terms import GENRE_SCHEMES, NOTE_TYPES, STATUSES
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, BFLC, RDFS, XSD

SPLIT_TAGS = frozenset({"340", "344", "345", "346", "347", "348", "380", "385"})

_DURATION = re.compile(r"PT(?=\d)(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9})S)?")
# Only an export needs these two, so they are not compiled at the start of every command.
_DURATION_IN_WORDS = (
    r"(?i)(?=\d)(?:(\d\d?) ?(?:hours?|hrs?|h)[., ]*)?(?:(\d{1,4}) ?min(?:ute)?s?[., ]*)?"
    r"(?:(\d{1,4}) ?sec(?:ond)?s?\.?)?"
)
_RATIO = r"(?i)(?:scale )?1 ?: ?(\d{1,3}(?:[, ]\d{3})+|\d+)\.?"
_SOURCE = CodedTerm(BF.source, terms=GENRE_SCHEMES)
_EXTENT: dict[str, Slot] = {
    "3": MATERIALS_SPECIFIED,
    "af": JoinedText(),
    "b": Text(path=via(BF.note, BF.Note, NOTE_TYPES.physical), joiner=", "),
    "c": Text(BF.dimensions, on=SlotTarget.HOLDER),
    "e": Text(
        path=via(BF.note, BF.Note, NOTE_TYPES.accmat, telling=True), joiner=" + ", on=SlotTarget.HOLDER
    ),
}
_EXTENT_MARKS = Punctuation({"b": " :", "c": " ;", "e": " +"})
_FREQUENCY: dict[str, Slot] = {"a": JoinedText(), "b": Text(BF.date, joiner=", ")}


class _DurationSlot(Slot):
    """The slot for a playing time, which 306 gives as hhmmss."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        if not all(len(text) == 6 and text.isdecimal() for _, text in subfields):
            return False
        texts = (f"PT{text[:2]}H{text[2:4]}M{text[4:]}S" for _, text in subfields)
        node.add(self.predicate, *(Literal(text, datatype=XSD.duration) for text in texts))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        durations = _parse_durations(out)
        # A duration in words stays unwritten, so that it also becomes a note, which a patron sees.
        out.use(self.predicate, (each for each, _ in durations if _DURATION.fullmatch(each.text)))
        coded = [(codes, f"{n // 3600:02}{n // 60 % 60:02}{n % 60:02}") for _, n in durations]
        return coded if out.is_from_marc else list(dict.fromkeys(coded))


def _parse_durations(out: WriteContext) -> list[tuple[Literal, int]]:
    """Return each duration that is unambiguous, with its length in seconds."""
    found = []
    for value in (each.value for each in out.statements.get(BF.duration, ())):
        if isinstance(value, Literal):
            in_words = None if out.is_from_marc else re.fullmatch(_DURATION_IN_WORDS, value.text)
            if match := in_words or _DURATION.fullmatch(value.text):
                hours, minutes, seconds = (int(number or 0) for number in match.groups())
                found.append((value, hours * 3600 + minutes * 60 + seconds))
    return found


def build_running_time(out: WriteContext) -> str:
    """Return 008/18-20 of a film: its minutes, 000 if over 999, or ||| unless it has just one duration."""
    stated = {ceil(seconds / 60) for _, seconds in _parse_durations(out)}
    if len(stated) != 1:
        return "|||"
    [minutes] = stated
    return f"{minutes:03}" if minutes < 1000 else "000"


def build_034s(out: WriteContext) -> list[DataField]:
    """Return an 034 for each scale that is a plain ratio."""
    ratios = filter(None, (re.fullmatch(_RATIO, each.text(RDFS.label)) for each in out.nodes(BF.scale)))
    denominators = dict.fromkeys(re.sub(r"\D", "", ratio[1]) for ratio in ratios)
    return [DataField("034", "1 ", [("a", "a"), ("b", each)]) for each in denominators]


def _term_rule(
    example: str, predicate: str, rdf_class: str, holder: Holder = Holder.INSTANCE, *, is_kind: bool = False
) -> Rule:
    """Build a rule for a term in the example's first subfield, with its source in $2."""
    code = example[8]
    slots: dict[str, Slot] = {"3": MATERIALS_SPECIFIED, code: Text(joiner=" ; "), "2": _SOURCE}
    general, kind = ("", rdf_class) if is_kind else (rdf_class, "")
    return Rule(example, holder, predicate, slots, general=general, kind=kind, needs=code)


def _subclass_rules(predicate: str, examples: dict[str, str]) -> list[Rule]:
    """Build a rule for each example. They share a property, and each requires its own class."""
    return [
        _term_rule(example, predicate, rdf_class, is_kind=True) for example, rdf_class in examples.items()
    ]


RULES = (
    Rule(
        "255 ## $a Scale 1:40,000 ; $b Mercator projection $c (W 70°--W 69°/N 44°--N 43°).",
        Holder.WORK,
        BF.cartographicAttributes,
        {
            "a": Text(path=via(BF.scale, BF.Scale), joiner=". ", on=SlotTarget.HOLDER),
            "b": Text(path=via(BF.projection, BF.Projection), joiner=", "),
            "c": Text(
                BF.coordinates, joiner=" ; ", shape=lambda text: text if text[0] == "(" else f"({text})"
            ),
        },
        general=BF.Cartographic,
        needs="bc",
        punctuation=Punctuation({"b": " ;"}, end=".", no_end_after=""),
    ),
    Rule(
        "255 ## $a Scale not given.",
        Holder.WORK,
        BF.scale,
        {"a": JoinedText()},
        general=BF.Scale,
        punctuation=Punctuation(end="."),
    ),
    Rule(
        "034 1# $a a $b 40000 $d W0700000 $e W0690000 $f N0440000 $g N0430000",
        Holder.WORK,
        BF.cartographicAttributes,
        {
            "defg": JoinedText(
                BF.coordinates,
                split=joined_text.build_splitter(r"(?P<d>\S+) (?P<e>\S+) (?P<f>\S+) (?P<g>\S+)"),
            )
        },
        general=BF.Cartographic,
        needs="d",
        is_rare=True,
    ),
    Rule(
        "300 ## $a 212 pages : $b maps ; $c 24 cm + $e 1 chart",
        Holder.INSTANCE,
        BF.extent,
        _EXTENT,
        general=BF.Extent,
        needs="abc",
        punctuation=_EXTENT_MARKS,
    ),
    Rule(
        "305 ## $a 2 s. $c 12 in.",
        Holder.INSTANCE,
        BF.extent,
        {"a": JoinedText(), "c": _EXTENT["c"]},
        general=BF.Extent,
        is_rare=True,
    ),
    HolderRule("306 ## $a 014500", Holder.INSTANCE, "", {"a": _DurationSlot(BF.duration)}),
    Rule(
        "310 ## $a Quarterly, $b 1970-",
        Holder.INSTANCE,
        BF.frequency,
        _FREQUENCY,
        general=BF.Frequency,
        punctuation=Punctuation({"b": ","}),
    ),
    Rule(
        "321 ## $a Annual, $b 1950-1969",
        Holder.INSTANCE,
        BF.frequency,
        _FREQUENCY,
        general=BF.Frequency,
        facts={BF.status: STATUSES.former},
        punctuation=Punctuation({"b": ","}),
    ),
    _term_rule("340 ## $a vellum $2 rdamat", BF.baseMaterial, BF.BaseMaterial),
    _term_rule("340 ## $c ink", BF.appliedMaterial, BF.AppliedMaterial),
    _term_rule("340 ## $d engraving", BF.productionMethod, BF.ProductionMethod),
    _term_rule("340 ## $e wood", BF.mount, BF.Mount),
    _term_rule("340 ## $f low reduction", BF.reductionRatio, BF.ReductionRatio),
    _term_rule("340 ## $g polychrome", BF.colorContent, BF.ColorContent),
    _term_rule("340 ## $j original", BF.generation, BF.Generation),
    _term_rule("340 ## $k double sided", BF.layout, BF.Layout),
    _term_rule("340 ## $l case binding", BF.binding, BF.Binding),
    _term_rule("340 ## $m folio", BF.bookFormat, BF.BookFormat),
    _term_rule("340 ## $n large print", BF.fontSize, BF.FontSize),
    _term_rule("340 ## $o positive", BF.polarity, BF.Polarity),
    _term_rule("340 ## $p maps", BF.illustrativeContent, BF.Illustration, Holder.WORK),
    *_subclass_rules(
        BF.soundCharacteristic,
        {
            "344 ## $a analog $2 rdatr": BF.RecordingMethod,
            "344 ## $b optical": BF.RecordingMedium,
            "344 ## $c 78 rpm": BF.PlayingSpeed,
            "344 ## $d microgroove": BF.GrooveCharacteristic,
            "344 ## $e edge track": BF.TrackConfig,
            "344 ## $f 4 track": BF.TapeConfig,
            "344 ## $g stereo": BF.PlaybackChannels,
            "344 ## $h Dolby": BF.PlaybackCharacteristic,
            "344 ## $j acoustical capture": BF.CaptureStorage,
        },
    ),
    _term_rule("344 ## $i silent", BF.soundContent, BF.SoundContent),
    *_subclass_rules(
        BF.projectionCharacteristic,
        {"345 ## $a IMAX": BF.PresentationFormat, "345 ## $b 24 fps": BF.ProjectionSpeed},
    ),
    _term_rule("345 ## $c 16:9", BF.aspectRatio, BF.AspectRatio),
    *_subclass_rules(
        BF.videoCharacteristic, {"346 ## $a VHS": BF.VideoFormat, "346 ## $b PAL": BF.BroadcastStandard}
    ),
    *_subclass_rules(
        BF.digitalCharacteristic,
        {
            "347 ## $a text file $2 rdaft": BF.FileType,
            "347 ## $b PDF": BF.EncodingFormat,
            "347 ## $c 2 MB": BF.FileSize,
            "347 ## $d 300 dpi": BF.Resolution,
            "347 ## $e region 1": BF.RegionalEncoding,
            "347 ## $f 128 kbps": BF.EncodedBitrate,
        },
    ),
    _term_rule("348 ## $a vocal score", BF.musicFormat, BF.MusicFormat, Holder.WORK),
    Rule(
        "351 ## $a In three series; $b By date.",
        Holder.WORK,
        BF.collectionArrangement,
        {"c": Text(BF.hierarchicalLevel), "a": Text(BF.collectionOrganization), "b": Text(BF.pattern)},
        general=BF.CollectionArrangement,
        needs="abc",
    ),
    Rule(
        "362 1# $a Began in 1950.",
        Holder.INSTANCE,
        BF.note,
        {"a": JoinedText()},
        general=BF.Note,
        kind=NOTE_TYPES.number,
        is_rare=True,
    ),
    Rule(
        "380 ## $a Play",
        Holder.WORK,
        BF.genreForm,
        {"a": Text(joiner=" ; "), "2": _SOURCE},
        general=BF.GenreForm,
        is_rare=True,
    ),
    Rule(
        "382 01 $a violin $n 2 $a cello $n 1",
        Holder.WORK,
        BF.musicMedium,
        {"a": Text(), "2": _SOURCE},
        general=BF.MusicMedium,
    ),
    LiteralRule("383 ## $b op. 98", Holder.WORK, BF.musicOpusNumber, {"b": Text(joiner=", ")}, needs="b"),
    LiteralRule(
        "383 ## $c BWV 1007", Holder.WORK, BF.musicThematicNumber, {"c": Text(joiner=", ")}, needs="c"
    ),
    LiteralRule("383 ## $a no. 4", Holder.WORK, BF.musicSerialNumber, {"a": Text(joiner=", ")}),
    LiteralRule("384 ## $a E minor", Holder.WORK, BF.musicKey, {"a": JoinedText()}),
    Rule(
        "385 ## $a Children $2 lcdgt",
        Holder.WORK,
        BF.intendedAudience,
        {"a": Text(joiner=" ; "), "2": _SOURCE},
        general=BF.IntendedAudience,
        is_rare=True,
    ),
    _term_rule(
        "386 ## $a Canadians $2 lcdgt", BFLC.creatorCharacteristic, BFLC.CreatorCharacteristic, Holder.WORK
    ),
)
WRITE_ONLY_RULES = (
    LiteralRule("300 ## $c 24 cm", Holder.INSTANCE, BF.dimensions, {"c": Text()}, needs="c"),
    _term_rule("340 ## $c diazo emulsion", BF.emulsion, BF.Emulsion),
    _term_rule("344 ## $h Dolby", BF.soundCharacteristic, BF.SoundCharacteristic),
    _term_rule("345 ## $a 3D", BF.projectionCharacteristic, BF.ProjectionCharacteristic),
    _term_rule("346 ## $a VHS", BF.videoCharacteristic, BF.VideoCharacteristic),
    _term_rule("347 ## $b PDF", BF.digitalCharacteristic, BF.DigitalCharacteristic),
    LiteralRule(
        "362 0# $a Vol. 1 (1950)-", Holder.INSTANCE, BF.firstIssue, {"a": Text(shape=lambda text: f"{text}-")}
    ),
    LiteralRule(
        "362 0# $a -vol. 9 (1959)", Holder.INSTANCE, BF.lastIssue, {"a": Text(shape=lambda text: f"-{text}")}
    ),
    *(
        _term_rule("382 ## $a violin", each, "", Holder.WORK)
        for each in (BF.instrument, BF.voice, BF.ensemble)
    ),
)
