"""Types of record and of carrier, and the 006, 007 and 008 positions that each one codes."""

from dataclasses import dataclass

from vocab.namespaces import BF

from .coded_positions import CodedPosition
from .read_context import Holder
from .terms import LOC_VOCABULARY


@dataclass(frozen=True, slots=True)
class Material:
    """A type of material, such as books or maps, which defines 008/18-34."""

    name: str
    blank: str
    """The default for those seventeen characters."""
    form: int
    """The offset of the form of item in the 008."""
    positions: tuple[CodedPosition, ...]


@dataclass(frozen=True, slots=True)
class RecordType:
    """A type of record (leader/06), with the Work's classes and the content type code that it implies."""

    classes: tuple[str, ...]
    content: str
    material: Material
    carrier: str = ""
    """The carrier type code to assume if no field gives one."""


def _flag_position(start: int, codes: str) -> CodedPosition:
    return CodedPosition(start, codes, blank="0")


_AUDIENCE, _GOVERNMENT = CodedPosition(22, "audience"), CodedPosition(28, "government")
BOOKS = Material(
    "books",
    "           000 0 ",
    23,
    (
        CodedPosition(18, "illustrations", count=4),
        _AUDIENCE,
        CodedPosition(24, "contents", count=4),
        _GOVERNMENT,
        _flag_position(29, "conference"),
        _flag_position(30, "festschrift"),
        _flag_position(31, "index"),
        _flag_position(33, "literary form"),
        CodedPosition(34, "biography"),
    ),
)
SERIALS = Material(
    "serials",
    "uu         0    0",
    23,
    (
        CodedPosition(18, "frequency", Holder.INSTANCE, blank="u"),
        CodedPosition(21, "serial type"),
        CodedPosition(25, "contents", count=3),
        _GOVERNMENT,
        _flag_position(29, "conference"),
        CodedPosition(33, "script"),
    ),
)
_MAPS = Material(
    "maps",
    "       u     0   ",
    29,
    (
        CodedPosition(18, "relief", count=4),
        CodedPosition(22, "projection", width=2),
        CodedPosition(25, "map type", blank="u"),
        _GOVERNMENT,
        _flag_position(31, "index"),
        CodedPosition(33, "map form", count=2),
    ),
)
_MUSIC_POSITIONS = (
    CodedPosition(18, "composition", width=2, blank="u"),
    _AUDIENCE,
    CodedPosition(24, "accompanying", count=6),
    CodedPosition(30, "spoken text", count=2),
)
_SCORES = Material(
    "scores", "uuuu        n    ", 23, (*_MUSIC_POSITIONS, CodedPosition(20, "music format", blank="u"))
)
_SOUND = Material("sound", "uunn           n ", 23, _MUSIC_POSITIONS)
_VISUAL = Material(
    "visual",
    "|||            ||",
    29,
    (
        _AUDIENCE,
        _GOVERNMENT,
        CodedPosition(33, "visual type", blank="|"),
        CodedPosition(34, "technique", blank="|"),
    ),
)
_FILES = Material(
    "files", "        u        ", 23, (_AUDIENCE, CodedPosition(26, "file type", blank="u"), _GOVERNMENT)
)
_MIXED = Material("mixed", " " * 17, 23, ())

# By leader/06. The writer uses the first whose classes the Work has.
RECORD_TYPES = {
    "f": RecordType((BF.Cartography, BF.Manuscript), "cri", _MAPS, "nb"),
    "e": RecordType((BF.Cartography,), "cri", _MAPS, "nb"),
    "d": RecordType((BF.NotatedMusic, BF.Manuscript), "ntm", _SCORES, "nc"),
    "c": RecordType((BF.NotatedMusic,), "ntm", _SCORES, "nc"),
    "g": RecordType((BF.MovingImage,), "tdi", _VISUAL),
    "j": RecordType((BF.MusicAudio,), "prm", _SOUND),
    "i": RecordType((BF.NonMusicAudio,), "spw", _SOUND),
    "o": RecordType((BF.Kit,), "", _VISUAL),
    "p": RecordType((BF.MixedMaterial,), "txt", _MIXED),
    "t": RecordType((BF.Text, BF.Manuscript), "txt", BOOKS, "nc"),
    "a": RecordType((BF.Text,), "txt", BOOKS, "nc"),
    "k": RecordType((BF.StillImage,), "sti", _VISUAL),
    "r": RecordType((BF.Object,), "tdf", _VISUAL, "nr"),
    "m": RecordType((BF.Multimedia,), "cop", _FILES),
}
OTHER_CLASSES = {BF.Audio: "i", BF.Dataset: "m", BF.NotatedMovement: "a"}
# By leader/07: the class of the Work, and the mode of issuance.
BIBLIOGRAPHIC_LEVELS = {
    "s": (BF.Serial, "serl"),
    "i": (BF.Integrating, "intg"),
    "c": (BF.Collection, "mulm"),
    "m": (BF.Monograph, "mono"),
}
COMPONENT_LEVELS = {"a": "m", "b": "s", "d": "c"}
ENCODING_LEVELS = {code: LOC_VOCABULARY[f"menclvl/{code.strip() or 'f'}"] for code in " 134578"}
CARRIERS_BY_FORM = {"a": "hd", "b": "he", "c": "hg", "o": "cr", "q": "cd"}

_SAME_IN_007_AND_338 = (
    "ca cb cd ce cf ch ck cr cz gc gd gf gs gt ha hb hc hd he hf hg hh hj hz "
    "mc mf mo mr mz sb sd se sg si sq ss st sw sz vc vd vf vr vz"
)
# By 007/00-01. The writer makes an 007 only for a carrier whose code is the same in both fields, which leaves
# out those that are not projected or played.
CARRIERS_BY_007 = {
    **{code: code for code in _SAME_IN_007_AND_338.split()},
    "cc": "ce",
    "cj": "cd",
    "cm": "cd",
    "co": "cd",
    "go": "mo",
    "aj": "nb",
    "ad": "nc",
    "ko": "no",
}


def _positions(**starts: int) -> tuple[CodedPosition, ...]:
    """Build the positions of an 007. Each keyword names a list in codes.tsv, and gives its offset."""
    return tuple(
        CodedPosition(at, name.replace("_", " "), Holder.INSTANCE, blank="|") for name, at in starts.items()
    )


# By 007/00: the length of the field, and its positions.
POSITIONS_BY_007 = {
    "a": (8, _positions(colour=3, map_medium=4)),
    "c": (14, _positions(colour=3, sound=5)),
    "g": (9, _positions(colour=3, slide_base=4, sound=5)),
    "h": (13, _positions(polarity=3, reduction=5, colour=9, emulsion=10, generation=11, film_base=12)),
    "k": (6, _positions(colour=3, support=4)),
    "m": (23, _positions(colour=3, sound=5, channels=8)),
    "s": (
        14,
        _positions(
            speed=3, channels=4, groove=5, tape=8, disc_material=10, cutting=11, playback=12, capture=13
        ),
    ),
    "v": (9, _positions(colour=3, video_format=4, sound=5, channels=8)),
}


def get_material(record_type: str, level: str) -> Material:
    """Return the type of material for leader/06 and leader/07, or for 006/00."""
    is_serial = record_type == "s" or (record_type == "a" and level in ("b", "i", "s"))
    return SERIALS if is_serial else RECORD_TYPES.get(record_type, RECORD_TYPES["a"]).material
