PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: build run models test test-all test-kernels test-oldest-spacy lint clean

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet --group build
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable .
	touch $@

# One stamp for each dependency group of pyproject.toml.
$(VENV)/.group-%: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --group $*
	touch $@

build: $(VENV)/.installed
	$(BIN)/python setup.py --quiet build_ext --inplace

run: build
	$(BIN)/fastnp extract --split line examples/sample.txt

test: build $(VENV)/.group-test
	$(BIN)/python -m pytest -q

# With the tests of Spark (which needs Java 17 or later), spaCy, scikit-learn and the table libraries.
test-all: build $(VENV)/.group-test $(VENV)/.group-integrations $(VENV)/.group-sanitize
	$(BIN)/python -m pytest -q -n auto --dist loadfile

# The vector kernels against their twins: this machine's, and then NEON's, cross-compiled and emulated. Debian has the
# tools in g++-aarch64-linux-gnu and qemu-user.
ARM_CXX ?= aarch64-linux-gnu-g++
ARM_RUN ?= qemu-aarch64
KERNEL_FLAGS := -std=c++17 -O2 -ftree-vectorize -Wall -Icsrc tests/kernels/main.cpp

test-kernels:
	mkdir -p build/kernels
	$(CXX) $(KERNEL_FLAGS) -o build/kernels/native
	build/kernels/native
	$(ARM_CXX) $(KERNEL_FLAGS) -static -o build/kernels/arm
	$(ARM_RUN) build/kernels/arm

# In an environment of its own, on the modules that are built already.
test-oldest-spacy: build
	$(PYTHON) -m venv --without-pip build/oldest-spacy
	$(BIN)/python -m pip --python build/oldest-spacy/bin/python install --quiet --no-compile --group oldest-spacy
	build/oldest-spacy/bin/python -m pytest -q --noconftest tests/integrations/test_spacy.py -k 'not without_an_import'

STUBBED = $(subst /,.,$(basename $(shell find fastnp -name '*.pyi')))

lint: build $(VENV)/.group-test $(VENV)/.group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $$(find fastnp -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest --mypy-config-file pyproject.toml --allowlist tests/stubtest-allowlist.txt $(STUBBED)

# docs/benchmarks.md describes these. SUITES chooses some, and OPTIONS go to `python -m bench`.
.PHONY: bench bench-short bench-compare bench-refresh
BENCH_NEEDS := build $(VENV)/.group-test $(VENV)/.group-bench
NEW ?= HEAD

bench: $(BENCH_NEEDS) $(VENV)/.group-chart
	$(BIN)/python -m bench run $(OPTIONS) $(SUITES)

bench-short: $(BENCH_NEEDS)
	$(BIN)/python -m bench run --short $(OPTIONS) $(SUITES)

bench-compare: $(BENCH_NEEDS)
	$(BIN)/python -m bench compare $(OPTIONS) "$(OLD)" "$(NEW)" $(SUITES)

bench-refresh: $(BENCH_NEEDS) $(VENV)/.group-chart
	$(BIN)/python -m bench refresh $(OPTIONS) $(SUITES)

# Needs the corpora: see docs/models.md.
models: build $(VENV)/.group-models
	$(BIN)/python -m fastnp.train.recipe
	$(BIN)/python -m fastnp.train.recipe.compounds
	$(BIN)/python -m fastnp.train.recipe.foreign
	$(BIN)/python -m fastnp.train.recipe.methods

# docs/hardening.md describes these. Each builds a copy of its own under build/.
.PHONY: sanitize fuzz
SANITIZED := PYTHON=$(BIN)/python fuzz/sanitized
TARGETS ?= $(basename $(notdir $(wildcard fuzz/targets/[a-z]*.py)))
FUZZ_SECONDS ?= 600
# Other libraries' tests, and slow ones that reach no compiled code that the rest do not.
UNSANITIZED := spark or spacy or clusters.md or test_leaks or test_process or test_parts or test_suites or every_character

sanitize: $(VENV)/.group-test $(VENV)/.group-sanitize
	$(SANITIZED) tests -m pytest -q -n auto --capture=sys -k 'not ($(UNSANITIZED))' $(TESTS)

fuzz: $(VENV)/.group-test $(VENV)/.group-fuzz
	status=0; for target in $(TARGETS); do \
	  $(SANITIZED) fuzzing -m fuzz $$target "$(CURDIR)/build/fuzz" -max_total_time=$(FUZZ_SECONDS) $(abspath $(REPLAY)) \
	    || status=1; \
	done; exit $$status

clean:
	rm -rf build dist *.egg-info
	find fastnp -name '*.so' -delete
