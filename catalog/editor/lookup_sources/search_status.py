"""The progress of one outside source's search, as the list of suggestions shows it."""

import time
from dataclasses import dataclass, field
from typing import Self

from django.conf import settings

from catalog.lookups.client import OutsideError

from .base import Suggestion

# Long enough that a source is asked once for a word, not once for each letter.
_DEBOUNCE_SECONDS = 0.35
_POLL_SECONDS = 0.25
_SLOW_SECONDS = 2.0
_MAX_RETRY_AFTER_SECONDS = 10.0


@dataclass(slots=True)
class SearchStatus:
    """One outside source's search: waiting, answered or failed."""

    name: str
    query: str
    since: int | None = None
    """When the source was first asked, in milliseconds. The page carries this from poll to poll."""
    options: list[tuple[Suggestion, str]] | None = None
    error: OutsideError | None = None
    now: float = field(default_factory=time.time)

    @classmethod
    def resumed(cls, name: str, query: str, since: str) -> Self:
        """Continue a search from the start time that the page sent back, or start it now."""
        is_a_time = since.isdecimal() and len(since) < 16
        return cls(name, query, int(since) if is_a_time else int(time.time() * 1000))

    @property
    def again_in(self) -> int:
        """Milliseconds until the page asks again; 0 if the search is over."""
        if self.error:
            wait = self.error.retry_after or 0
            return round(wait * 1000) + 50 if 0 < wait <= _MAX_RETRY_AFTER_SECONDS else 0
        if self.options is not None or self._is_overdue:
            return 0
        return round(1000 * (_POLL_SECONDS if self.since else _DEBOUNCE_SECONDS))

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
        return (
            f"{self.name} is slow to answer. You need not wait."
            if self._waited > _SLOW_SECONDS
            else "Searching…"
        )

    @property
    def _waited(self) -> float:
        return self.now - self.since / 1000 if self.since else 0

    @property
    def _is_overdue(self) -> bool:
        """Whether it has had time to queue behind other people's searches and then run."""
        return bool(self._waited > 2 * settings.LOOKUP_SECONDS + _SLOW_SECONDS)
