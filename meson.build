project('lvtest', 'c', 'fortran',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'c_std=gnu11'],
)

# The version stands in pyproject.toml, since uv must read it before it has installed the build tools.
lvtest_version = import('fs').read('pyproject.toml').split('\nversion = "')[1].split('"')[0]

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
subdir('src/c')
subdir('meson/flags')
subdir('meson/exports')
subdir('meson/libraries')
subdir('meson/headers')
subdir('meson/packages')

if get_option('python')
  subdir('meson/extension')
  install_subdir('src/lvtest', install_dir: py.get_install_dir(), install_tag: 'python-runtime',
    exclude_directories: ['__pycache__'])
endif
