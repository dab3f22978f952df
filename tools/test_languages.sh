#!/bin/sh
# Installs Octave, Julia and R, tests their bindings, and runs the manual's examples. Arguments go to pytest.
set -eu
. "$(dirname "$0")/conda_environment.sh"

needs_packages octave mkoctfile Rscript -- octave octave-dev r-base-core
if ! command -v julia >/dev/null; then
  conda_environment "$root/build/languages/julia" julia
  # Only the program itself: the environment also has compilers and libraries that must not replace the system's.
  mkdir -p "$root/build/languages/bin"
  ln -sf "$root/build/languages/julia/bin/julia" "$root/build/languages/bin"
  PATH=$root/build/languages/bin:$PATH
fi

cd "$root"
[ $# -gt 0 ] || set -- tests/languages tests/project/test_docs.py -k 'bindings or languages or ports'
python -m pytest -q -n auto --maxprocesses 4 "$@"
