#!/usr/bin/env python
"""The `pressmark` command, under the name Django developers expect."""

from config.server.cli import main

if __name__ == "__main__":
    main()
