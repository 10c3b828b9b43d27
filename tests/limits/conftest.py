import sys

# Elsewhere a process's memory cannot be capped.
collect_ignore_glob = [] if sys.platform == "linux" else ["test_*.py"]
