"""Validation of OAI-PMH request arguments, and the resumption tokens that replace them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from catalog.description.kinds import RECORD_ID_PATTERN

Arguments = Mapping[str, str]


class OaiError(Exception):
    """An error to report to the harvester, with its OAI-PMH error code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True, slots=True)
class VerbSignature:
    """The arguments that a verb takes."""

    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    resumable: bool = False


_LIST = VerbSignature(("metadataPrefix",), ("from", "until", "set"), resumable=True)
_SIGNATURES = {
    "Identify": VerbSignature(),
    "ListMetadataFormats": VerbSignature(optional=("identifier",)),
    "ListSets": VerbSignature(resumable=True),
    "GetRecord": VerbSignature(("identifier", "metadataPrefix")),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_DATE = (r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?", "YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ")
_SYNTAX = {
    "identifier": (r"([\w;/?:@&=+$,.!~*'()#-]|%[0-9A-Fa-f]{2})++", "a URI"),
    "metadataPrefix": (_WORD, "a prefix that ListMetadataFormats gives"),
    "set": (rf"{_WORD}(:{_WORD})*", "a setSpec that ListSets gives"),
    "from": _DATE,
    "until": _DATE,
    "resumptionToken": (r"(?s).+", "the token of the previous response"),
}
EPOCH, _TICK = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)
_END_OF_TIME = datetime.max.replace(tzinfo=UTC)
_TOKEN = re.compile(rf"(\w+)\.([\w-]*)\.([0-9]{{1,18}})\.([0-9]{{1,18}})\.({RECORD_ID_PATTERN})", re.ASCII)


def validate_arguments(given: Mapping[str, list[str]]) -> Arguments:
    """Return one well-formed value for each argument, including the verb, or raise `OaiError`."""
    verbs = given.get("verb", [])
    if len(verbs) != 1 or verbs[0] not in _SIGNATURES:
        raise OaiError("badVerb", f"Give one verb: {', '.join(_SIGNATURES)}.")
    verb, signature = verbs[0], _SIGNATURES[verbs[0]]
    if signature.resumable and "resumptionToken" in given:
        verb, signature = f"{verb} with a resumptionToken", VerbSignature(("resumptionToken",))
    if unknown := sorted(given.keys() - {"verb", *signature.required, *signature.optional}):
        raise OaiError("badArgument", f"{verb} does not take “{unknown[0]}”.")
    if missing := [name for name in signature.required if name not in given]:
        raise OaiError("badArgument", f"{verb} needs {' and '.join(missing)}.")
    for name in sorted(given.keys() - {"verb"}):
        pattern, expected = _SYNTAX[name]
        if len(given[name]) > 1:
            raise OaiError("badArgument", f"Give {name} only once.")
        if not re.fullmatch(pattern, given[name][0]):
            raise OaiError("badArgument", f"The value of {name} must be {expected}.")
    return {name: values[0] for name, values in given.items()}


@dataclass(frozen=True, slots=True)
class ListCursor:
    """The remainder of a list: the items after (`start`, `after`), in order of datestamp and id."""

    prefix: str
    set_spec: str
    start: datetime
    end: datetime
    after: str = ""

    @classmethod
    def from_arguments(cls, arguments: Arguments) -> "ListCursor":
        if token := arguments.get("resumptionToken"):
            return cls._from_token(token)
        first, last = arguments.get("from"), arguments.get("until")
        if first and last and len(first) != len(last):
            raise OaiError("badArgument", "Give from and until both as days or both as seconds.")
        start = _parse_datestamp(first) if first else EPOCH
        end = _parse_until(last) if last else _END_OF_TIME
        if first and start > end:
            raise OaiError("badArgument", "The value of from is later than that of until.")
        return cls(arguments["metadataPrefix"], arguments.get("set", ""), start, end)

    @classmethod
    def _from_token(cls, token: str) -> "ListCursor":
        if parts := _TOKEN.fullmatch(token):
            start, end = int(parts[3]) * _TICK, int(parts[4]) * _TICK
            if start <= end <= _END_OF_TIME - EPOCH:
                return cls(parts[1], parts[2], EPOCH + start, EPOCH + end, parts[5])
        raise bad_token_error()

    @property
    def token(self) -> str:
        start, end = ((each - EPOCH) // _TICK for each in (self.start, self.end))
        return f"{self.prefix}.{self.set_spec}.{start}.{end}.{self.after}"


def bad_token_error() -> OaiError:
    return OaiError("badResumptionToken", "This catalog did not issue that token. Start the list again.")


def _parse_datestamp(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text).replace(tzinfo=UTC)
    except ValueError:
        raise OaiError("badArgument", f"There is no such date as {text}.") from None


def _parse_until(text: str) -> datetime:
    """Return the last instant of the given second or day, since `until` includes all of it."""
    span = timedelta(seconds=1) if "T" in text else timedelta(days=1)
    return _parse_datestamp(text) + (span - _TICK)
