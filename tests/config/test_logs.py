import json
import logging
import sys

from config.logs import JsonFormatter

STRAYS = """
import threading, warnings
warnings.warn("Careful")
(thread := threading.Thread(target=lambda: 1 / 0)).start()
thread.join()
raise OSError("No page at /accounts/set-up/hush")
"""


def test_a_failed_request_is_logged_as_one_line_of_json_without_its_secrets(rf, caplog):
    request = rf.get("/accounts/password/7/hush?key=hush")
    extra = {"request": request, "status_code": 500}
    logging.getLogger("test").error(
        "Failed: %s", request.path, exc_info=ValueError("two\nlines"), extra=extra
    )
    [line] = JsonFormatter().format(caplog.records[0]).splitlines()
    said = json.loads(line)
    assert (said["level"], said["path"], said["status"]) == ("ERROR", "/accounts/password/7/[token]", 500)
    assert said["exception"] == "ValueError: two\nlines"
    assert "hush" not in line


def test_warnings_and_uncaught_exceptions_are_logged_in_either_format(installation):
    installation.program = [sys.executable, "-c", f"import django; django.setup(){STRAYS}"]
    installation.environment["DJANGO_SETTINGS_MODULE"] = "config.settings"
    as_json, as_text = (installation.run(PRESSMARK_LOG=each).stderr for each in ("", "text"))
    assert [json.loads(line)["level"] for line in as_json.splitlines()] == ["WARNING", "CRITICAL", "CRITICAL"]
    assert as_text.endswith("OSError: No page at /accounts/set-up/[token]\n")
