PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint

demo: .venv/run.stamp
	@mkdir -p build
	$(BIN)/certify allocate examples/estate.csv -o build/estate.json
	$(BIN)/certify check build/estate.json --against examples/estate.csv
	$(BIN)/certify explain build/estate.json --html build/estate.html

test: .venv/test.stamp
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict certify lemmas
	$(BIN)/lint-imports --no-cache

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit("certify needs Python 3.11 or later" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

# One stamp for each set of dependencies: run, test or dev.
.venv/%.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.$(if $(filter run,$*),,[$*])'
	$(BIN)/python -m compileall -q certify lemmas
	@touch $@
