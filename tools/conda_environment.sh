# Sourced by the scripts that test other platforms. They run on Debian or Ubuntu, on x86-64.

root=$(cd "$(dirname "$0")/.." && pwd)
fail() { printf '%s\n' "$@" >&2 && exit 1; }

# needs_packages PROGRAM... -- PACKAGE...: installs the Debian packages unless all the programs are there.
needs_packages() {
  missing=""
  while [ "$1" != -- ]; do
    command -v "$1" >/dev/null || missing="$missing $1"
    shift
  done
  shift
  [ -n "$missing" ] || return 0
  line="apt-get update -qq && apt-get install -y -qq --no-install-recommends $*"
  [ "$(id -u)" = 0 ] && DEBIAN_FRONTEND=noninteractive sh -c "$line" ||
    fail "This needs$missing. Run this line, then try again:" "    sudo sh -c '$line'"
}

# conda_environment FOLDER ARGUMENT...: makes an environment from conda-forge, unless it is there.
conda_environment() {
  command -v micromamba >/dev/null || fail "This needs micromamba: see https://mamba.readthedocs.io"
  folder=$1
  shift
  [ -e "$folder/.complete" ] || { rm -rf "$folder" && micromamba create -q -y -p "$folder" -c conda-forge "$@"; }
  touch "$folder/.complete"
}

# foreign_packages FOLDER PIP-ARGUMENT...: installs wheels for a Python that cannot run pip quickly.
foreign_packages() {
  folder=$1
  shift
  [ -e "$folder/.complete" ] ||
    python -m pip install -q --disable-pip-version-check --no-warn-conflicts --target "$folder" --upgrade --only-binary :all: "$@"
  touch "$folder/.complete"
}

# cross_wheel PLATFORM PYTHON-TAG FOLDER: builds a wheel with $work/cross.ini, and prints its path.
cross_wheel() {
  rm -rf "$work/wheel"
  _PYTHON_HOST_PLATFORM=$1 python -m pip wheel -q --no-build-isolation --no-deps --disable-pip-version-check \
    -Cbuild-dir="$work/meson" -Csetup-args=--cross-file="$work/cross.ini" -w "$work/wheel" "$root" >&2 || exit
  name=$(python -m wheel tags --python-tag "$2" --abi-tag "$2" "$work"/wheel/*.whl) || exit
  mkdir -p "$3" && mv "$work/wheel/$name" "$3" && echo "$3/$name"
}

export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
