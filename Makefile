# Every target does its own set-up: the system's packages, a virtual environment in .venv, and the build.
#
#   make verify        check the published tables against the compiled routines
#   make test          run the test suite
#   make test-rounding run the tests that depend on rounding, under a second OpenBLAS kernel
#   make test-checked  run the suite against a build with -fcheck=all
#   make test-packages build the sdist and the wheel into dist/, and try each way to install
#   make test-languages test the bindings for Octave, Julia and R
#   make test-windows  build a wheel for Windows, and run the suite under Wine
#   make test-arm      run the core's tests on ARM64, under QEMU
#   make test-newest   run the suite on the newest compiler, Python, NumPy and SciPy
#   make docs          build the manual as a site in build/site, and check its links
#   make bench         measure speed and memory
#   make lint          ruff, mypy, numpydoc, import-linter, fortitude, and gfortran's warnings
#   make develop       an editable install, which rebuilds on import

PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)

# Make's own default is f77. Looked up for each recipe, since an earlier one may have installed the compiler.
ifeq ($(origin FC),default)
export FC = $(shell FC= sh tools/find_gfortran.sh)
endif

PIP := $(VENV)/bin/python -m pip --quiet --disable-pip-version-check
INSTALL := $(PIP) install --no-build-isolation
# One BLAS thread for each of pytest's processes is quicker. The tests pass with any number.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(VENV)/bin/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal
SOURCES := pyproject.toml meson.build meson.options $(shell find src fortran meson -type f ! -name '*.pyc')

.PHONY: verify test test-rounding test-checked test-packages test-languages test-windows test-arm test-newest docs bench lint develop prerequisites clean
.NOTPARALLEL:

verify: $(VENV)/.installed
	$(VENV)/bin/lvtest verify

test: $(VENV)/.installed $(VENV)/.dev
	$(PYTEST) $(TESTS)

# Nehalem's kernels need no more of an x86-64 than NumPy does. They use neither AVX nor fused multiply-add, so they round
# unlike those that OpenBLAS picks for a later processor. Other architectures keep their own kernels.
test-rounding: $(VENV)/.installed $(VENV)/.dev
	$(if $(filter x86_64 amd64,$(shell uname -m)),OPENBLAS_CORETYPE=Nehalem) $(PYTEST) -m rounding $(TESTS)

test-checked: $(VENV)/.dev
	rm -f $(VENV)/.installed
	$(INSTALL) -Cbuild-dir=build/checked -Csetup-args=-Dchecks=true .
	LVTEST_CHECKED=1 $(PYTEST) $(TESTS)

test-packages: $(VENV)/.dev
	$(PIP) install --group packaging
	$(VENV)/bin/python -m pytest -q tests/packaging

test-languages: $(VENV)/.installed $(VENV)/.dev
	tools/test_languages.sh $(TESTS)

test-windows test-arm test-newest: test-%: $(VENV)/.dev
	tools/test_$*.sh $(TESTS)

docs: $(VENV)/.installed $(VENV)/.dev
	$(PIP) install --group docs
	$(VENV)/bin/python tools/site/build.py

bench: $(VENV)/.installed $(VENV)/.dev
	$(VENV)/bin/python benchmarks $(PARTS)

lint: $(VENV)/.installed $(VENV)/.dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/python tools/check_docstrings.py
	MESONPY_EDITABLE_SKIP=$(abspath build/dev) PYTHONPATH=src $(VENV)/bin/lint-imports --no-cache
	$(VENV)/bin/fortitude check $$(find fortran -iname '*.f90')
	$(VENV)/bin/meson setup --reconfigure build/lint -Dpython=true -Dlto=false -Doptimization=1 \
	  -Dfortran_args='-Wall -Wextra -Werror' >/dev/null
	$(VENV)/bin/ninja --quiet -C build/lint

develop: $(VENV)/.dev
	$(INSTALL) -Cbuild-dir=build/dev --editable .
	touch $(VENV)/.installed

# The tests and the docs' examples call gfortran by that name, so a machine with only gfortran-N gets a link.
prerequisites:
	@PYTHON='$(PYTHON)' sh tools/ensure_prerequisites.sh
	@command -v gfortran >/dev/null || { set -- $$(sh tools/find_gfortran.sh) && \
	  mkdir -p $(VENV)/bin && ln -sf "$$(command -v "$$1")" $(VENV)/bin/gfortran; }

$(VENV)/.build: pyproject.toml meson.options | prerequisites
	rm -rf build/release build/checked build/lint
	$(PYTHON) -m venv $(VENV)
	$(PIP) install 'pip>=25.1'
	$(PIP) install --group build
	touch $@

$(VENV)/.installed: $(VENV)/.build $(SOURCES) | prerequisites
	$(INSTALL) -Cbuild-dir=build/release .
	touch $@

$(VENV)/.dev: $(VENV)/.build
	$(INSTALL) -Cbuild-dir=build/release --group dev '.[all]'
	touch $@

clean:
	rm -rf build dist $(VENV)
