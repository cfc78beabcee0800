PYTHON ?= python3
BIN = .venv/bin
PORT ?= 8000

.PHONY: run test lint lint-js bench docs lock release-fixtures

# The demo keeps its data apart, so that it takes no report number from a real laboratory on the same computer.
run: .venv/run-ready
	SOILLAB_DATA_DIR="$${SOILLAB_DATA_DIR:-$$HOME/.local/share/soillab-demo}" $(BIN)/python -m config.cli serve --demo --port $(PORT)

test: .venv/dev-ready
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy
	$(BIN)/python manage.py makemigrations --check --dry-run

# The only target that needs Node.
lint-js: node_modules/.package-lock.json
	node_modules/.bin/eslint
	node_modules/.bin/tsc

bench: .venv/bench-ready
	$(BIN)/python -m benchmarks $(ARGS)

docs: .venv/run-ready
	$(BIN)/python manage.py write_reference docs

# Writes tests/released/VERSION/ from the current code, unless it is there. See docs/releasing.md.
release-fixtures: .venv/dev-ready
	$(BIN)/python -m tests.released.record

# Needs uv. Add UPGRADE=--upgrade to move to newer versions.
LOCK = uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate $(UPGRADE) pyproject.toml
lock:
	$(LOCK) --output-file requirements.txt
	$(LOCK) --extra dev --constraint requirements.txt --output-file requirements-dev.txt

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --include=dev --ignore-scripts --no-audit --no-fund

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Soillab needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/run-ready: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --requirement $<
	@touch $@

.venv/bench-ready: requirements-bench.txt requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --requirement $<
	@touch $@

.venv/dev-ready: requirements-dev.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --requirement $<
	@touch $@
