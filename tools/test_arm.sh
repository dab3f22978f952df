#!/bin/sh
# The core's tests on Linux for ARM64: cross-compiled, and run by that Python under QEMU. Arguments go to pytest.
set -eu
. "$(dirname "$0")/conda_environment.sh"
work=$root/build/arm prefix=aarch64-linux-gnu
emulator="qemu-aarch64 -cpu neoverse-n1 -L /usr/$prefix"
packages=$work/conda/lib/python3.13/site-packages

needs_packages qemu-aarch64 $prefix-gfortran -- qemu-user gfortran-$prefix libc6-dev-arm64-cross
conda_environment "$work/conda" --platform linux-aarch64 python=3.13
foreign_packages "$packages" --platform manylinux_2_28_aarch64 --platform manylinux_2_27_aarch64 \
  --python-version 3.13 numpy charset-normalizer scipy mpmath pytest pytest-xdist hypothesis

# With QEMU's default processor, NumPy's own matrix product is wrong. The script is its own sys.executable.
cat >"$work/conda/bin/python-emulated" <<END
#!/bin/sh
exec $emulator -0 "\$0" "$work/conda/bin/python3.13" "\$@"
END
chmod +x "$work/conda/bin/python-emulated"
cat >"$work/cross.ini" <<END
[binaries]
c = '$prefix-gcc'
fortran = '$prefix-gfortran'
ar = '$prefix-gcc-ar'
strip = '$prefix-strip'
python = '$work/conda/bin/python-emulated'
[properties]
needs_exe_wrapper = true
[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
END

cd "$root"
unset FC CC
wheel=$(cross_wheel linux-aarch64 cp313 "$work")
rm -rf "$packages"/lvtest*
python -m zipfile -e "$wheel" "$packages"

# The tests call these by name. A program that they link becomes a script that starts the emulator.
for name in gfortran cc; do
  cat >"$work/conda/bin/$name" <<END
#!/bin/sh
$prefix-$(echo $name | sed s/^cc/gcc/) "\$@" || exit
output=a.out
for word; do
  case \$word in -c | -shared | -E | -v | --version) exit ;; esac
  [ "\${before:-}" != -o ] || output=\$word
  before=\$word
done
mv "\$output" "\$output.arm"
printf '#!/bin/sh\\nexec $emulator "\$0.arm" "\$@"\\n' >"\$output" && chmod +x "\$output"
END
done
printf '#!/bin/sh\nexec "%s" -m lvtest "$@"\n' "$work/conda/bin/python-emulated" >"$work/conda/bin/lvtest"
mkdir -p "$work/bin"
for name in gfortran cc lvtest; do
  chmod +x "$work/conda/bin/$name"
  ln -sf "$work/conda/bin/$name" "$work/bin"
done

[ $# -gt 0 ] || set -- tests/fortran tests/handles tests/core/native tests/core/catalogue tests/core/problems/test_objects.py
FC=$work/bin/gfortran QEMU_LD_PREFIX=/usr/$prefix PATH=$work/bin:$PATH \
  "$work/conda/bin/python-emulated" -m pytest -q -n auto --maxprocesses 4 "$@"
