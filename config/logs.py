"""Log lines that a program can read, and that give nobody a way in."""

import json
import logging
import logging.config
import re
import sys
import threading
from datetime import UTC, datetime
from typing import Any

# Whoever has one of these links can choose an account's password.
_LINK = re.compile(r"(/accounts/(?:set-up|password/\d+)/)[^\s\"'\\]+")

logger = logging.getLogger(__name__)


def configure(config: dict[str, Any]) -> None:
    """Warnings and uncaught exceptions are logged too, where Python would print them in its own way."""
    logging.config.dictConfig(config)
    logging.captureWarnings(capture=True)
    sys.excepthook = lambda _, error, __: logger.critical("The process failed.", exc_info=error)
    threading.excepthook = lambda fault: logger.critical("A thread failed.", exc_info=fault.exc_value)


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _without_tokens(super().format(record))


class JsonFormatter(logging.Formatter):
    """One object to a line. A request's query and cookies are left out, since they may hold secrets."""

    def format(self, record: logging.LogRecord) -> str:
        request = getattr(record, "request", None)
        said = {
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
        return _without_tokens(json.dumps({name: value for name, value in said.items() if value}))


def _without_tokens(line: str) -> str:
    return _LINK.sub(r"\1[token]", line)
