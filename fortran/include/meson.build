# The C header and the Fortran interface module.

install_data('lvtest.h', 'lvtest.f90', install_dir: include_dir, install_tag: 'devel')

custom_target('lvtest.mod',
  input: 'lvtest.f90',
  output: 'lvtest.mod',
  command: [fc.cmd_array(), '-fsyntax-only', get_option('fortran_args'), '-J', '@OUTDIR@', '@INPUT@'],
  install: true,
  install_dir: include_dir,
  install_tag: 'devel',
)
