"""Logging set-up, and text and JSON formatters that redact the tokens in password links."""

import json
import logging
import logging.config
import re
import sys
import threading
from datetime import UTC, datetime
from typing import Any

# Whoever has one of these links can choose an account's password.
_PASSWORD_LINK = re.compile(r"(/accounts/(?:set-up|password/\d+)/)[^\s\"'\\]+")

logger = logging.getLogger(__name__)


def configure(config: dict[str, Any]) -> None:
    """Configure logging, and route warnings and uncaught exceptions through it too."""
    logging.config.dictConfig(config)
    logging.captureWarnings(capture=True)
    sys.excepthook = lambda _, error, __: logger.critical("The process failed.", exc_info=error)
    threading.excepthook = lambda args: logger.critical("A thread failed.", exc_info=args.exc_value)


class TextFormatter(logging.Formatter):
    """The standard formatter, with tokens redacted."""

    def format(self, record: logging.LogRecord) -> str:
        return _redact_tokens(super().format(record))


class JsonFormatter(logging.Formatter):
    """A formatter of one JSON object per line. It omits queries and cookies, which may contain secrets."""

    def format(self, record: logging.LogRecord) -> str:
        request = getattr(record, "request", None)
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            "method": getattr(request, "method", None),
            "path": getattr(request, "path", None),
            "status": getattr(record, "status_code", None),
            "exception": record.exc_info and self.formatException(record.exc_info),
        }
        return _redact_tokens(json.dumps({name: value for name, value in fields.items() if value}))


def _redact_tokens(line: str) -> str:
    return _PASSWORD_LINK.sub(r"\1[token]", line)
