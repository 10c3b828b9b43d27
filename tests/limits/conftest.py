import sys

from tests.catalog.conftest import book, signed_in  # noqa: F401

# Elsewhere a process's memory cannot be capped.
collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]
