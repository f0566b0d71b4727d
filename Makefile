PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint

run: .venv/has-app
	$(BIN)/python -m tarc app

# Each worker may start its own server and browser, so four are enough, and none may spin idly.
test: .venv/has-dev
	OPENBLAS_NUM_THREADS=1 OMP_WAIT_POLICY=passive \
		$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/has-dev node_modules/has-checks
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	@touch $@

.venv/has-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[dev,dask]'
	@touch $@ .venv/has-app

node_modules/has-checks: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@
