"""The real settings, on a data folder that lasts for one run."""

import atexit
import os
import shutil
import tempfile

for name in (
    "DATABASE_URL",
    "PRESSMARK_BASE_URL",
    "PRESSMARK_DEBUG",
    "PRESSMARK_PRIVATE",
    "PRESSMARK_SECRET_KEY",
):
    os.environ.pop(name, None)
os.environ["PRESSMARK_OFFLINE"] = "1"
os.environ["PRESSMARK_HOME"] = tempfile.mkdtemp(prefix="pressmark-tests-")
# Exit handlers run in reverse order, so Postgres has stopped by the time this one does.
atexit.register(shutil.rmtree, os.environ["PRESSMARK_HOME"])

# Playwright keeps an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
