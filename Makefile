PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALLED := .venv/installed

.PHONY: book test claims references bench

book: $(INSTALLED)
	$(BIN)/trophic build

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m pytest --nbval --nbval-current-env -n 2 --dist loadfile -q -rfEs

claims: $(INSTALLED)
	$(BIN)/trophic claims

references: $(INSTALLED)
	$(BIN)/python tests/references/refresh.py

bench: $(INSTALLED)
	$(BIN)/python -m tests.benchmarks

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev,dask,lab,pdf]"
	$(BIN)/python -c "open('$@', 'w')"
