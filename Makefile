# Each target makes the virtual environment that it needs. Python 3.11+ and a C++ compiler suffice.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
BUILD_INPUTS := pyproject.toml setup.py $(shell find cnavg_cli -path '*/kernel/*.[ch]pp')
IN_PARALLEL ?= --numprocesses auto --maxprocesses 4
WHEEL_VENV ?= build/wheel-tools-$(notdir $(PYTHON))
WHEEL_DIR ?= dist
KERNEL_TESTS ?= $(wildcard tests/sampler tests/molecules)

.PHONY: demo test sanitize lint wheel config clean

demo: $(VENV)/.installed
	$(BIN)/cnavg run --segments test_data/demo/segments.tsv \
		--breakpoints test_data/demo/breakpoints.vcf --genes test_data/demo/genes.gtf \
		-o results/demo --replace

test: $(VENV)/.installed-dev
	$(BIN)/pytest $(IN_PARALLEL)

sanitize: $(VENV)/.installed-dev
	PATH="$(abspath $(BIN)):$$PATH" .ci/sanitize $(IN_PARALLEL) $(KERNEL_TESTS)

wheel: $(WHEEL_VENV)/.installed
	PATH="$(abspath $(WHEEL_VENV))/bin:$$PATH" .ci/wheel $(WHEEL_DIR)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# config/config.yaml follows from the options dataclasses.
config: $(VENV)/.installed
	$(BIN)/python -m cnavg_cli.settings.example > config/config.yaml

clean:
	rm -rf $(VENV) build dist *.egg-info results/demo
	find cnavg_cli -name '_kernel.*.so' -delete

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "cnavg needs Python 3.11 or later; name one with make PYTHON=..." >&2; exit 1; }
	@command -v $(firstword $(CXX)) > /dev/null || \
		{ echo "cnavg needs a C++ compiler; on Debian or Ubuntu, apt-get install g++" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(VENV)/.installed-dev: $(BUILD_INPUTS) | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@ $(VENV)/.installed

$(WHEEL_VENV)/.installed:
	$(PYTHON) -m venv $(WHEEL_VENV)
	$(WHEEL_VENV)/bin/pip install --quiet build auditwheel patchelf 'ziglang~=0.17.1'
	@touch $@
