#!/bin/sh
# Prints the C compiler for a macOS wheel: CC if it is set, else the gcc-N that came with gfortran, else cc. Only that
# gcc gives the fastest build. But Homebrew's can fail on the headers of a newer SDK, so it must first build a program.
set -eu

case $0 in */*) tools=${0%/*} ;; *) tools=. ;; esac
if [ -n "${CC:-}" ]; then
  echo "$CC"
  exit
fi

fortran=$(sh "$tools/find_gfortran.sh")
version=$(${fortran:-false} -dumpversion 2>/dev/null) || version=""
gcc=gcc-${version%%.*}
probe=$(mktemp -d)
trap 'rm -rf "$probe"' EXIT
printf '#include <%s.h>\n' math pthread signal stdio stdlib sys/mman unistd >"$probe/probe.c"
echo 'int main(void) { return puts("") < 0; }' >>"$probe/probe.c"
if "$gcc" "$probe/probe.c" -o "$probe/probe" >/dev/null 2>&1; then
  echo "$gcc"
else
  echo cc
fi
