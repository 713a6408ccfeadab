PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The tests run a process on each core, so BLAS keeps to one thread.
ONE_THREAD = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
NBTEST = $(ONE_THREAD) $(BIN)/nbdev-test
PYTEST_OPTIONS = -q -n auto --maxprocesses 4 --dist loadfile
PYTEST = $(ONE_THREAD) $(BIN)/pytest $(PYTEST_OPTIONS)
# Old releases call parts of their own dependencies that have since been deprecated.
OLDEST_PYTEST = $(ONE_THREAD) $(VENV)-oldest/bin/pytest $(PYTEST_OPTIONS) -W ignore::DeprecationWarning

CHECK_VERSION = import sys; sys.exit(sys.version_info < (3, 11))
WIDER_FEATURES = import numpy; print(*numpy.show_config('dicts')['SIMD Extensions'].get('found', []))

# The site's build and its check are written for this series. CI reads it from here.
QUARTO_VERSION = 1.9

NUMERICAL_TESTS = tests --ignore tests/project --ignore tests/core --ignore tests/api

.PHONY: run test test-paper test-narrow test-oldest test-slow lint lab docs preview test-docs has-quarto quarto-version bench export outputs
.NOTPARALLEL:

run: $(VENV)/.base  ## analyse the real data sets and print the scoreboard
	$(BIN)/python -m resampling_lit

test: lint  ## lint, types, every notebook, pytest
	$(NBTEST)
	$(PYTEST)

test-paper: $(VENV)/.dev  ## one paper's notebooks and tests: make test-paper PAPER=survival
	@test -d "tests/$(PAPER)" -a -f "nbs/$(PAPER)/index.ipynb" -a -n "$(PAPER)" || \
		{ echo "Name a folder of nbs and tests, as in: make test-paper PAPER=survival"; exit 1; }
	$(NBTEST) nbs/$(PAPER)
	$(PYTEST) tests/$(PAPER) tests/api -k $(PAPER)

# The last digits of a sum depend on the processor's vector instructions, and no answer may.
test-narrow: $(VENV)/.dev  ## the numerical tests again, with NumPy's wider vector code off
	NPY_DISABLE_CPU_FEATURES="$$($(BIN)/python -c "$(WIDER_FEATURES)")" \
		$(PYTEST) $(NUMERICAL_TESTS)

# The oldest releases have no wheels for a recent Python, so run this one with Python 3.11.
test-oldest:  ## the numerical tests, on the lowest versions that settings.ini allows
	$(MAKE) --no-print-directory VENV=$(VENV)-oldest $(VENV)-oldest/.oldest
	$(OLDEST_PYTEST) $(NUMERICAL_TESTS)
	$(OLDEST_PYTEST) tests/core/test_kernel*.py tests/core/test_streams.py tests/api/test_stored.py

test-slow: $(VENV)/.dev  ## notebooks and pytest, with the long studies
	$(NBTEST) --flags slow --cell-timeout 0
	$(PYTEST) -m ""

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: $(VENV)/.lab  ## open the notebooks
	$(BIN)/jupyter lab --ip=127.0.0.1 nbs/index.ipynb

docs: has-quarto $(VENV)/.dev  ## build the site into _docs
	$(BIN)/python tools/build_site.py

preview: has-quarto $(VENV)/.dev  ## render one page into _preview: make preview NB=nbs/index.ipynb
	$(BIN)/python tools/build_site.py $(NB)

test-docs: docs  ## build the site, and check every page in Chromium
	$(BIN)/python tools/check_site.py

has-quarto:
	@command -v quarto >/dev/null || \
		{ echo "The site needs Quarto on the PATH: get it from quarto.org, or from conda-forge."; exit 1; }

quarto-version:
	@echo $(QUARTO_VERSION)

# The peers hold back some versions, so they get an environment of their own.
bench:  ## time each job beside its peer
	$(MAKE) --no-print-directory VENV=$(VENV)-bench $(VENV)-bench/.bench
	$(VENV)-bench/bin/python -m benchmarks

export: $(VENV)/.dev  ## format the notebooks, export the package, and write the reference
	$(BIN)/ruff format nbs
	$(BIN)/nbdev-export
	$(BIN)/python tools/api_pages.py
	$(BIN)/python tools/data_notice.py
	$(BIN)/python tools/fold_cells.py

outputs: export  ## run a notebook and store its outputs: make outputs NB=nbs/index.ipynb
	$(NBTEST) $(NB) --save --flags slow --cell-timeout 0
	$(BIN)/nbdev-clean

# Check first: an environment made by too old a Python would be reused by the next try.
$(BIN)/python:
	@$(PYTHON) -c "$(CHECK_VERSION)" || \
		{ echo "Python 3.11 or later is needed. Name one, as in: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: settings.ini pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/.dev $(VENV)/.lab $(VENV)/.bench: $(VENV)/.%: settings.ini pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@

$(VENV)/.oldest: settings.ini pyproject.toml tests/oldest.py | $(BIN)/python
	$(BIN)/python tests/oldest.py > $(VENV)/oldest.txt
	$(BIN)/python -m pip install -q -c $(VENV)/oldest.txt -e ".[oldest]"
	touch $@
