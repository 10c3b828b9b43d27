"""The Extended Date/Time Format as one regular expression, in the syntax that SPARQL and Python share."""


def _any(*forms: str) -> str:
    return f"({'|'.join(forms)})"


_MARK = "[?~%]"
_YEAR = "(-?[0-9]{4}(S[0-9]+)?)"
_MONTH = "(0[1-9]|1[0-2])"
_DAY = "(0[1-9]|[12][0-9]|3[01])"
_MONTH_DAY = _any(f"{_MONTH}-(0[1-9]|[12][0-9])", "(0[13-9]|1[0-2])-30", "(0[13578]|1[02])-31")
_DATE = f"{_YEAR}(-{_MONTH}|-{_MONTH_DAY})?"
_ZONE = "(Z|[+-]((0[1-9]|1[0-3])(:[0-5][0-9])?|14:00|00:(0[1-9]|[1-5][0-9])))"
_TIME = f"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]|24:00:00){_ZONE}?"
_SEASON = f"{_YEAR}-2[1-4]"

_UNSPECIFIED = _any("-?[0-9][0-9X]{2}X", f"{_YEAR}-XX(-XX)?", f"{_YEAR}-{_MONTH}-XX") + f"{_MARK}?"
_YEAR_X = "(X[0-9X]{3}|[0-9]X[0-9X]{2}|[0-9]{2}X[0-9X]|[0-9]{3}X)"
_MONTH_X = "([01]X|X[0-9X])"
_DAY_X = "(X[0-9X]|[0-9]X)"
_PARTLY_UNSPECIFIED = _any(
    f"{_YEAR_X}(-({_MONTH}|{_MONTH_X})(-({_DAY}|{_DAY_X}))?)?",
    f"{_YEAR}-{_MONTH_X}(-({_DAY}|{_DAY_X}))?",
    f"{_YEAR}-{_MONTH}-{_DAY_X}",
)
_MARKED_YEAR = f"({_MARK}{_YEAR}|{_YEAR}{_MARK}?)"
_PARTLY_MARKED = _any(
    f"{_YEAR}-{_MONTH}{_MARK}-{_DAY}",
    f"{_YEAR}{_MARK}-{_MONTH}(-{_DAY})?",
    f"{_MARK}{_YEAR}(-{_MARK}?{_MONTH}(-{_MARK}?{_DAY})?)?",
    f"{_MARKED_YEAR}-{_MARK}{_MONTH}(-{_MARK}?{_DAY})?",
    f"{_MARKED_YEAR}-{_MONTH}-{_MARK}{_DAY}",
)
_VAGUE = _any(_PARTLY_MARKED, _PARTLY_UNSPECIFIED)

_KNOWN_END = f"{_any(_DATE, _SEASON)}{_MARK}?"
_END = _any("[.][.]", _KNOWN_END)
_VAGUE_END = _any(_DATE, _SEASON, _VAGUE)
_MEMBER = _any(f"{_DATE}{_MARK}?", _VAGUE, _UNSPECIFIED, f"({_DATE})?[.][.]{_DATE}", f"{_DATE}[.][.]")
_MEMBERS = _any(f"{_MEMBER}(, *{_MEMBER})+", f"({_DATE})?[.][.]{_DATE}", f"{_DATE}[.][.]")

EXPRESSION = "^ *{} *$".format(
    _any(
        f"{_DATE}({_MARK}|T{_TIME})?",
        _UNSPECIFIED,
        _VAGUE,
        f"{_YEAR}-(2[1-9]|3[0-9]|4[01])",
        rf"{_SEASON}\^\S",
        "Y-?[1-9]([0-9]{4,}|[0-9]*E[1-9][0-9]*)(S[0-9]+)?",
        f"{_END}/{_END}|/{_KNOWN_END}|{_KNOWN_END}/",
        f"{_VAGUE_END}/{_VAGUE_END}",
        rf"\[{_MEMBERS}\]|\{{{_MEMBERS}\}}",
    )
)
