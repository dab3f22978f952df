#!/bin/sh
# Installs what the build needs and pip cannot bring: gfortran, a C compiler, and Python's venv module and headers.
# Where that is not possible, prints the line to run. FC, CC and PYTHON name other programs than the usual ones.
# With --compilers it leaves Python alone, for cibuildwheel, which brings its own.
set -eu

python=${PYTHON:-python3}
only=${1:-}
case $0 in */*) tools=${0%/*} ;; *) tools=. ;; esac

have() { command -v "${1%% *}" >/dev/null 2>&1; } # the first word: a compiler may come with flags
runs() { [ "$only" = --compilers ] || $python -c "$1" >/dev/null 2>&1; }
fail() { printf '%s\n' "$@" >&2 && exit 1; }

# Sets `needs`, in words, and `packages`, in the package manager's names, to what is missing.
survey() {
  needs="" packages=""
  have "$(sh "$tools/find_gfortran.sh")" || lacks gfortran "$fortran"
  have "${CC:-cc}" || lacks "a C compiler" "$c"
  runs "import ensurepip, venv" || lacks "Python's venv module" "$venv"
  runs "import os, sysconfig; os.stat(sysconfig.get_path('include') + '/Python.h')" ||
    lacks "Python's headers" "$headers"
}
lacks() {
  needs="${needs:+$needs, }$1"
  case "$packages " in *" $2 "*) ;; *) packages="$packages $2" ;; esac
}

# No package mends a wrong choice of program.
for choice in "FC=${FC:-}" "CC=${CC:-}" "PYTHON=$python"; do
  case $choice in
    *= | FC=gfortran | CC=cc | CC=gcc | PYTHON=python3) ;;
    *) have "${choice#*=}" || fail "lvtest cannot be built with $choice: there is no such program." ;;
  esac
done
if runs "" && ! runs "import sys; sys.exit(sys.version_info < (3, 11))"; then
  fail "lvtest needs Python 3.11 or later, and $python is older. Name another, as in: make verify PYTHON=python3.11"
fi

# Debian names the parts of a further Python after it: python3.12-venv.
case ${python##*/} in python3.*) stem=${python##*/} ;; *) stem=python3 ;; esac
as_root=yes fortran=gfortran c=gcc venv=$stem headers=$stem-devel
if have apt-get; then
  install="apt-get update -qq && apt-get install -y -qq" c="gcc libc6-dev" venv=$stem-venv headers=$stem-dev
elif have dnf; then
  install="dnf install -y" fortran=gcc-gfortran
elif have zypper; then
  install="zypper --non-interactive install" fortran=gcc-fortran
elif have pacman; then
  install="pacman -S --noconfirm --needed" fortran=gcc-fortran venv=python headers=python
elif have apk; then
  install="apk add" c="gcc musl-dev" headers=$stem-dev
elif have brew; then
  install="brew install" fortran=gcc venv=python headers=python as_root=no
else
  install="" venv=python headers=python
fi

survey
[ -n "$needs" ] || exit 0
[ -n "$install" ] ||
  fail "lvtest needs $needs. Install that, for example with:" "    conda install -c conda-forge$packages"

line=$install$packages
prefix=""
if [ "$as_root" = yes ] && [ "$(id -u)" != 0 ]; then
  prefix="sudo "
fi
if [ -z "$prefix" ] || sudo -n true 2>/dev/null; then
  echo "lvtest needs $needs. Installing with: $line"
  if $prefix env DEBIAN_FRONTEND=noninteractive sh -c "$line"; then
    survey
    [ -n "$needs" ] || exit 0
    fail "lvtest still lacks $needs after that. FC, CC and PYTHON name the programs to use."
  fi
fi
fail "lvtest needs $needs, which could not be installed. Run this line, then try again:" "    ${prefix}sh -c '$line'"
