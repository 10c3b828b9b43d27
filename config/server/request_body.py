"""Reading a request's body whole, or keeping none of it."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from wsgiref.types import InputStream, WSGIEnvironment

from django.core.handlers.wsgi import WSGIRequest

_BLOCK = 64 * 1024
_CUT_OFF = "The request ended before the length that it gave."


@dataclass(frozen=True, slots=True)
class _WholeBody:
    """Granian passes on what did arrive as if it were all, and half an upload or a form would be stored.

    Django never asks for more than Content-Length, so whatever comes short has been cut.
    """

    stream: InputStream

    def read(self, size: int) -> bytes:
        if len(data := self.stream.read(size)) < size:
            raise OSError(_CUT_OFF)
        return data

    def readline(self, size: int) -> bytes:
        if len(line := self.stream.readline(size)) < size and not line.endswith(b"\n"):
            raise OSError(_CUT_OFF)
        return line


class Request(WSGIRequest):
    def __init__(self, environ: WSGIEnvironment) -> None:
        environ["wsgi.input"] = _WholeBody(environ["wsgi.input"])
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
            while self.read(_BLOCK):
                pass
            raise
