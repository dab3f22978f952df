#!/bin/sh
# Prints the Fortran compiler to use: FC if it is set, else gfortran, else the newest gfortran-N on the PATH, which may
# be all that Homebrew or a GitHub runner has. Prints nothing if there is none.
set -eu

if [ -n "${FC:-}" ]; then
  echo "$FC"
elif command -v gfortran >/dev/null; then
  echo gfortran
else
  newest=0
  IFS=:
  for folder in $PATH; do
    for file in "$folder"/gfortran-[0-9] "$folder"/gfortran-[0-9][0-9]; do
      if [ -x "$file" ] && [ "${file##*-}" -gt "$newest" ]; then newest=${file##*-}; fi
    done
  done
  [ "$newest" = 0 ] || echo "gfortran-$newest"
fi
