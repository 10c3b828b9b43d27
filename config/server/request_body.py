"""A request class that rejects a truncated body, and cleans up after a failed upload."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from wsgiref.types import InputStream, WSGIEnvironment

from django.core.handlers.wsgi import WSGIRequest

_BLOCK_SIZE = 64 * 1024
_TRUNCATED_MESSAGE = "The request ended before the length that it gave."


@dataclass(frozen=True, slots=True)
class _LengthCheckedStream:
    """An input stream that raises OSError if the body is shorter than its Content-Length.

    Granian passes on a truncated body as if it were complete, so half an upload or a form would be stored.
    Django never asks for more than Content-Length, so any short read means truncation.
    """

    stream: InputStream

    def read(self, size: int) -> bytes:
        if len(data := self.stream.read(size)) < size:
            raise OSError(_TRUNCATED_MESSAGE)
        return data

    def readline(self, size: int) -> bytes:
        if len(line := self.stream.readline(size)) < size and not line.endswith(b"\n"):
            raise OSError(_TRUNCATED_MESSAGE)
        return line


class CompleteBodyRequest(WSGIRequest):
    """A WSGI request whose body is read in full or not at all."""

    def __init__(self, environ: WSGIEnvironment) -> None:
        environ["wsgi.input"] = _LengthCheckedStream(environ["wsgi.input"])
        super().__init__(environ)

    def parse_file_upload(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().parse_file_upload(*args, **kwargs)
        except OSError:
            # Django leaves the file that it was writing to the cycle collector.
            for handler in self.upload_handlers:
                with suppress(OSError):
                    handler.upload_interrupted()
            # A browser that is answered while it is still sending shows its own error instead of ours.
            while self.read(_BLOCK_SIZE):
                pass
            raise
