PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint formal

demo: .venv/run.stamp
	@mkdir -p build
	$(BIN)/certify allocate examples/estate.csv -o build/estate.json
	$(BIN)/certify check build/estate.json --against examples/estate.csv
	$(BIN)/certify explain build/estate.json --html build/estate.html

test: .venv/test.stamp
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadgroup

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict certify lemmas
	$(BIN)/lint-imports --no-cache

# A part of the theorem's proof is written by Python. `make -C formal checker` needs none, and takes a minute.
formal:
	@missing=$$(bash formal/scripts/packages); [ -z "$$missing" ] || \
	  { echo "make formal needs these Debian packages: apt-get install" $$missing >&2; exit 1; }
	$(MAKE) .venv/run.stamp
	$(MAKE) -C formal -j 2 PYTHON="$(CURDIR)/$(BIN)/python" proofs programs assumptions

$(BIN)/python:
	$(PYTHON) -c 'import sys; sys.exit("certify needs Python 3.11 or later" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

# One stamp for each set of dependencies: run, test or dev.
.venv/%.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.$(if $(filter run,$*),,[$*])'
	$(BIN)/python -m compileall -q certify lemmas
	@touch $@
