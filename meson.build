project('lvtest', 'c', 'fortran',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'c_std=gnu11'],
)

# With -Dpython=true, which pip passes, everything goes inside the Python package. Otherwise under the prefix.
if get_option('python')
  py = import('python').find_installation(pure: false)
  lib_dir = py.get_install_dir() / 'lvtest' / 'lib'
  include_dir = py.get_install_dir() / 'lvtest' / 'include'
else
  lib_dir = get_option('libdir')
  include_dir = get_option('includedir')
endif

subdir('fortran')
subdir('fortran/include')
subdir('fortran/packages')

if get_option('python')
  subdir('fortran/bindings')
  install_subdir('src/lvtest', install_dir: py.get_install_dir(), install_tag: 'python-runtime',
    exclude_directories: ['__pycache__'])
endif
