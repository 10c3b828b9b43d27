"""How one outside source's search is going, as the list of suggestions shows it."""

import time
from dataclasses import dataclass, field
from typing import Self

from django.conf import settings

from catalog.lookups.client import OutsideError

from .base import Suggestion

# Long enough that a source is asked once for a word, not once for each letter.
_PAUSE_IN_TYPING = 0.35
_POLL = 0.25
_SLOW = 2.0
_LONGEST_WAIT_FOR_A_LIMIT = 10.0


@dataclass(slots=True)
class Search:
    name: str
    query: str
    since: int | None = None
    """When the source was first asked, in milliseconds. The page carries this from poll to poll."""
    options: list[tuple[Suggestion, str]] | None = None
    error: OutsideError | None = None
    now: float = field(default_factory=time.time)

    @classmethod
    def resumed(cls, name: str, query: str, since: str) -> Self:
        is_a_time = since.isdecimal() and len(since) < 16
        return cls(name, query, int(since) if is_a_time else int(time.time() * 1000))

    @property
    def again_in(self) -> int:
        """Milliseconds until the page asks again; 0 if the search is over."""
        if self.error:
            wait = self.error.retry_after or 0
            return round(wait * 1000) + 50 if 0 < wait <= _LONGEST_WAIT_FOR_A_LIMIT else 0
        if self.options is not None or self._is_overdue:
            return 0
        return round(1000 * (_POLL if self.since else _PAUSE_IN_TYPING))

    @property
    def has_failed(self) -> bool:
        return self.options is None and not self.again_in

    @property
    def status(self) -> str:
        if self.error:
            return str(self.error)
        if self.options is not None:
            return "" if self.options else f"Nothing in {self.name} matches."
        if self._is_overdue:
            return f"{self.name} is busy with other searches."
        return f"{self.name} is slow to answer. You need not wait." if self._waited > _SLOW else "Searching…"

    @property
    def _waited(self) -> float:
        return self.now - self.since / 1000 if self.since else 0

    @property
    def _is_overdue(self) -> bool:
        """It has waited out other people's searches, and then its own."""
        return bool(self._waited > 2 * settings.LOOKUP_SECONDS + _SLOW)
