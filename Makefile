PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile

.PHONY: run install test check lint format screenshots bench pins browser servers

run: install
	@exec $(BIN)/pressmark serve --demo $(ARGS)

install: .venv/.installed

test: .venv/.installed-dev browser servers
	$(PYTEST) $(ARGS)

check: lint
	$(PYTEST) -m "not slow and not hypothesis" $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

screenshots: .venv/.installed-dev browser
	$(BIN)/python docs/screenshots.py

bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks.scale $(ARGS)

# Resolves afresh, so that constraints.txt holds the newest versions that pyproject.toml allows.
pins:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/python -m pip install --quiet --editable '.[dev]'
	build/pins/bin/python -m pip freeze --exclude-editable > constraints.txt

browser: .venv/.installed-dev
	@command -v chromium || command -v chromium-browser || $(BIN)/playwright install --only-shell chromium \
		|| { [ "$$(id -u)" = 0 ] && apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq chromium; } \
		|| { echo "The tests need Chromium: install it and put it on PATH." >&2; exit 1; }

servers:
	@.ci/install-servers

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Pressmark needs Python 3.11 or later.")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) install --quiet --constraint constraints.txt --editable .
	@touch $@

.venv/.installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch .venv/.installed $@
