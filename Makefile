PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALLED := .venv/installed

# An x86 processor without AVX-512, as numba, OpenBLAS and NumPy see it.
AVX2 := NUMBA_CPU_NAME=haswell NUMBA_CPU_FEATURES=+avx2,+fma,+bmi2 OPENBLAS_CORETYPE=Haswell \
	NPY_DISABLE_CPU_FEATURES="X86_V4 AVX512_ICL AVX512_SPR" NUMBA_CACHE_DIR="$(CURDIR)/.venv/avx2"
# Three workers, since tests often wait for a kernel or a browser.
PYTEST := $(BIN)/python -m pytest --nbval --nbval-current-env -n 3 --dist loadfile -q -rfEs

.PHONY: book pdf test avx2 claims references picture bench

book: $(INSTALLED)
	$(BIN)/trophic build

pdf: $(INSTALLED)
	$(BIN)/trophic build --pdf

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(PYTEST)

avx2: TESTS ?= tests/references/vanleeuwen2012
avx2: $(INSTALLED)
	$(AVX2) $(PYTEST) $(TESTS)

claims: $(INSTALLED)
	$(BIN)/trophic claims

references: $(INSTALLED)
	$(BIN)/python tests/references/refresh.py

picture: $(INSTALLED)
	$(BIN)/trophic run workbench/food_web --out _build/picture
	cp _build/picture/results/workbench/food_web_map.png .github/food_web.png

bench: $(INSTALLED)
	$(BIN)/python -m tests.benchmarks

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev,dask,lab,pdf]"
	$(BIN)/python -c "open('$@', 'w')"
