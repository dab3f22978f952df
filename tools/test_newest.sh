#!/bin/bash
# The suite on conda-forge's newest GCC and Python, with the newest NumPy and SciPy; then threads without the GIL.
# Each environment is activated, since the compiler flags that this sets are part of the test. Arguments go to pytest.
set -eu
. "$(dirname "$0")/conda_environment.sh"

# install_in NAME PYTHON PIP-ARGUMENT...: activates that environment, with lvtest built in it.
install_in() {
  work=$root/build/$1
  conda_environment "$work/conda" "$2" pip gcc_linux-64 gfortran_linux-64 gcc gfortran
  shift 2
  unset FC CC
  set +u && eval "$(micromamba shell activate -s bash -p "$work/conda")" && set -u
  python -m pip install -q --upgrade --group build
  python -m pip install -q --upgrade --no-build-isolation -Cbuild-dir="$work/meson" "$@"
  python -c "import lvtest, numpy, sys; print(sys.version, 'NumPy', numpy.__version__)" && "$FC" --version | head -1
}

cd "$root"
(install_in free-threaded python-freethreading pytest .; python -m pytest -q tests/core/native/test_threads.py)
# The newest Python for which all the extras have wheels.
(install_in newest 'python=3.14' --group dev '.[all]'; python -m pytest -q -n auto --maxprocesses 4 "$@")
