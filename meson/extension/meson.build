# The Python extension: f2py's wrapper of the hand-written signatures, around the same kernels.

# Passed as -I flags, because include_directories refuses a virtual environment inside the source tree.
numpy_dirs = run_command(py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true).stdout().strip().splitlines()

wrapper = custom_target('f2py',
  input: signatures,
  output: '_extensionmodule.c',
  command: [py, '-m', 'numpy.f2py', '@INPUT@', '--build-dir', '@OUTDIR@', '--skip-empty-wrappers', '--quiet',
            py.get_variable('Py_GIL_DISABLED', 0) in [1, '1'] ? '--freethreading-compatible' : []],
)
fortranobject = import('fs').copyfile(numpy_dirs[1] / 'fortranobject.c')

specialised = static_library('specialised', specialised_source, c_args: c_args, pic: true,
  include_directories: generated_include)

# Under link-time optimisation, the kernels are compiled again with what calls them here.
py.extension_module('_extension', wrapper, fortranobject, extension_sources,
  lto.length() > 0 ? kernel_sources : [],
  objects: specialised.extract_all_objects(recursive: false),
  c_args: exact_c_args + ['-I' + numpy_dirs[0], '-I' + numpy_dirs[1], '-DNPY_NO_DEPRECATED_API=NPY_1_7_API_VERSION'],
  fortran_args: fortran_args + lto,
  link_args: link_args + lto,
  link_with: lto.length() > 0 ? [] : kernels,
  include_directories: [generated_include, extension_include],
  link_language: 'fortran',
  dependencies: libm,
  install: true,
  subdir: 'lvtest' / '_core' / 'native',
)
