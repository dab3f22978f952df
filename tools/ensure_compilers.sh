#!/bin/sh
# Installs gfortran and a C compiler if one is missing. Where that is not possible, prints the line to run.
set -eu

have() { command -v "$1" >/dev/null 2>&1; }
ready() { have "${FC:-gfortran}" && have "${CC:-cc}"; }

ready && exit 0

as_root=yes
if have apt-get; then
  line="apt-get update -qq && apt-get install -y -qq gfortran gcc"
elif have dnf; then
  line="dnf install -y gcc-gfortran gcc"
elif have zypper; then
  line="zypper --non-interactive install gcc-fortran gcc"
elif have pacman; then
  line="pacman -S --noconfirm --needed gcc-fortran gcc"
elif have apk; then
  line="apk add gfortran gcc musl-dev"
elif have brew; then
  line="brew install gcc"
  as_root=no
else
  echo "lvtest needs gfortran and a C compiler. Install them, for example with:" >&2
  echo "    conda install -c conda-forge gfortran gcc" >&2
  exit 1
fi

prefix=""
if [ "$as_root" = yes ] && [ "$(id -u)" != 0 ]; then
  prefix="sudo "
fi
if [ -z "$prefix" ] || sudo -n true 2>/dev/null; then
  echo "lvtest needs gfortran and a C compiler. Installing them with: $line"
  $prefix env DEBIAN_FRONTEND=noninteractive sh -c "$line" && ready && exit 0
fi
echo "lvtest needs gfortran and a C compiler, and could not install them. Run this line, then try again:" >&2
echo "    ${prefix}sh -c '$line'" >&2
exit 1
