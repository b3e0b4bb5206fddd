PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LOWEST = .venv-lowest
UV ?= uv
TYPESCRIPT = 7.1.2
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run demo test quick lowest lint lint-script screenshots bench pins catalogues

run: $(VENV)/.run
	@if [ -n "$$TELEGRAM_BOT_TOKEN" ]; then exec $(BIN)/allsquare run; fi; \
	echo "TELEGRAM_BOT_TOKEN is not set, so here is the terminal chat instead."; \
	exec $(BIN)/allsquare chat --app

demo: $(VENV)/.run
	@exec $(BIN)/allsquare demo

test: $(VENV)/.test
	@$(BIN)/python -m tests.doubles.browser
	$(BIN)/pytest -n auto -rs

quick: $(VENV)/.test
	$(BIN)/pytest -n auto -m "not slow"

# Needs uv. The tests again, on the oldest versions that pyproject.toml allows.
lowest:
	$(UV) venv --quiet --clear --python $(PYTHON) $(LOWEST)
	$(UV) pip install --quiet --python $(LOWEST) --resolution lowest-direct \
		--requirement pyproject.toml --extra test --extra receipts --editable .
	$(LOWEST)/bin/pytest -n auto

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Node comes from a wheel, and only for this.
lint-script: $(VENV)/.test
	$(INSTALL) --constraint constraints.txt --editable '.[script]'
	$(BIN)/oxlint --deny-warnings --deny suspicious bot/web/static
	PATH="$(abspath $(BIN)):$$PATH" npx --yes --package typescript@$(TYPESCRIPT) tsc --project jsconfig.json

screenshots: $(VENV)/.test
	$(BIN)/python -m tests.web.screenshots docs/images

bench: $(VENV)/.test
	$(INSTALL) --constraint constraints.txt --editable '.[bench]'
	$(BIN)/python -m benchmarks $(ONLY)

# Needs uv. Pins every dependency, for every platform and Python version.
pins:
	$(UV) pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file constraints.txt

# Brings new and changed messages into bot/locales, to be translated.
catalogues: $(VENV)/.run
	$(BIN)/pybabel extract -F babel.cfg --no-location --sort-output bot -o $(VENV)/messages.pot
	for file in bot/locales/*.po; do \
		$(BIN)/pybabel update --ignore-obsolete --width 100 -i $(VENV)/messages.pot \
			-o $$file -l $$(basename $$file .po); \
	done

$(VENV)/.run: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "AllSquare needs Python 3.11 or newer.")'
	@echo "Installing AllSquare and its dependencies into $(VENV). This can take a few minutes."
	@$(PYTHON) -m venv $(VENV)
	@$(INSTALL) --constraint constraints.txt --editable .
	@touch $@

$(VENV)/.test: $(VENV)/.run
	@echo "Installing the test tools into $(VENV)."
	@$(INSTALL) --constraint constraints.txt --editable '.[test,receipts]'
	@touch $@
