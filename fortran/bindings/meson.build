# The Python extension: f2py's wrapper of the hand-written signatures, around the same kernels.

# Passed as -I flags, because include_directories refuses a virtual environment inside the source tree.
numpy_dirs = run_command(py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true).stdout().strip().splitlines()

wrapper = custom_target('f2py',
  input: '_core.pyf',
  output: '_coremodule.c',
  command: [py, '-m', 'numpy.f2py', '@INPUT@', '--build-dir', '@OUTDIR@', '--skip-empty-wrappers', '--quiet'],
)
fortranobject = import('fs').copyfile(numpy_dirs[1] / 'fortranobject.c')

py.extension_module('_core', wrapper, fortranobject, 'bindings.f90',
  c_args: ['-I' + numpy_dirs[0], '-I' + numpy_dirs[1], '-DNPY_NO_DEPRECATED_API=NPY_1_7_API_VERSION'],
  fortran_args: fortran_args,
  link_with: kernels,
  link_language: 'fortran',
  dependencies: libm,
  install: true,
  subdir: 'lvtest',
)
