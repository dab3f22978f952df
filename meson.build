project('lvtest', 'c', 'fortran',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'c_std=gnu11'],
)

py = import('python').find_installation(pure: false)
lib_dir = py.get_install_dir() / 'lvtest' / 'lib'

subdir('fortran')
subdir('fortran/bindings')

install_subdir('src/lvtest', install_dir: py.get_install_dir(), install_tag: 'python-runtime',
  exclude_directories: ['__pycache__'])
