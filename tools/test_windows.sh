#!/bin/sh
# Cross-compiles a win_amd64 wheel into dist/, installs it with Windows' pip under Wine, and runs the suite there.
# Arguments go to pytest. Python 3.13 aborts in Wine 8, so this takes 3.11.
set -eu
. "$(dirname "$0")/conda_environment.sh"
work=$root/build/windows prefix=x86_64-w64-mingw32
home=$work/conda

needs_packages wine $prefix-gfortran -- wine wine64 wine64-preloader gfortran-mingw-w64-x86-64-win32
conda_environment "$home" --platform win-64 python=3.11
# Markers are evaluated for the system that runs pip, so what only Windows needs is named here.
foreign_packages "$home/Lib/site-packages" --platform win_amd64 --python-version 3.11 pip numpy scipy matplotlib \
  'dask[distributed]' charset-normalizer threadpoolctl optiprofiler openpyxl mpmath python-flint sympy pytest pytest-xdist hypothesis \
  pytest-timeout colorama tzdata pandas
ln -sfn include "$home/Include"

windows_path() { printf 'Z:%s' "$1" | tr / '\\'; }
export WINEPREFIX="$work/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;ucrtbase=n,b;winedbg.exe=d'
WINEPATH="$(windows_path "$home");$(windows_path "$home/Library/bin");$(windows_path "$home/Scripts")"
export WINEPATH="$WINEPATH;$(windows_path "$work/bin")"
mkdir -p "$WINEPREFIX" "$work/bin"
# Wine's services start now, or they would inherit the pipes of meson, which would wait for them for ever.
trap 'wineserver -k' EXIT
wineserver -p
[ -e "$WINEPREFIX/system.reg" ] || { wineboot -i && wine winecfg -v win10; } </dev/null >/dev/null 2>&1
wine cmd /c exit </dev/null >/dev/null 2>&1

# Windows' Python for meson, which must see its paths as ours.
cat >"$work/python-for-meson" <<END
#!/bin/bash
set -o pipefail
wine "$home/python.exe" "\$@" </dev/null 2> >(cat >&2) | tr -d '\\r' |
  sed -E 's#[Zz]:(\\\\+|/)#/#g; s#\\\\+#/#g; s/"link_libpython": true/"link_libpython": false/'
END
chmod +x "$work/python-for-meson"
cat >"$work/cross.ini" <<END
[binaries]
c = '$prefix-gcc'
fortran = '$prefix-gfortran'
ar = '$prefix-gcc-ar'
strip = '$prefix-strip'
python = '$work/python-for-meson'
[built-in options]
c_args = ['-DMS_WIN64=']
fortran_link_args = ['$home/python311.dll']
[properties]
needs_exe_wrapper = true
[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END

cd "$root"
unset FC CC
wheel=$(cross_wheel win-amd64 cp311 dist)

# No gfortran for Windows can run here, so these stand-ins hand their arguments to the cross compiler.
$prefix-gcc -O -o "$work/bin/gfortran.exe" tools/host_tool.c -DPREFIX="\"$prefix-\""
for name in gcc cc nm; do cp "$work/bin/gfortran.exe" "$work/bin/$name.exe"; done
cp "$($prefix-gfortran -print-file-name=libgfortran-5.dll)" "$($prefix-gfortran -print-file-name=libquadmath-0.dll)" \
  "$($prefix-gfortran -print-file-name=libgcc_s_seh-1.dll)" "$work/bin"

# Wine's Python aborts unless its output is a pipe, so its status comes by way of a file.
windows_python() {
  { status=0 && wine "$home/python.exe" "$@" </dev/null 2>&1 || status=$?; echo $status >"$work/status"; } | cat
  return "$(cat "$work/status")"
}
windows_python -m pip install -q --no-index --no-deps --force-reinstall --disable-pip-version-check "$wheel"
windows_python -m pytest -q -n "$(getconf _NPROCESSORS_ONLN)" -p no:cacheprovider --timeout 300 "$@"
