# Each target does all of its own set-up, in .venv. It needs Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: demo test check generated benchmark browser

demo: .venv/.web
	$(BIN)/tempomatch demo
	@echo; echo 'To run those commands, first: . $(BIN)/activate'

test: .venv/.dev browser
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

check: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# What is written from the options' declarations.
generated: .venv/.dev
	$(BIN)/python -m scripts.keywords
	$(BIN)/python -m scripts.options_page

benchmark: .venv/.benchmark
	$(BIN)/python -m benchmarks.solver $(ARGS)

# The dashboard's tests drive a real Chromium.
browser:
	@command -v chromium >/dev/null || command -v chromium-browser >/dev/null || { \
		command -v apt-get >/dev/null || { echo "Put chromium on PATH for the browser tests."; exit 1; }; \
		$(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq chromium; }

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.web .venv/.dev .venv/.benchmark: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[$*]'
	@touch $@
