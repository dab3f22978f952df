# The C header and the Fortran interface module.

install_data(c_header, interface_module, install_dir: include_dir, install_tag: 'devel')

custom_target('lvtest.mod',
  input: interface_module,
  output: 'lvtest.mod',
  command: [fc.cmd_array(), '-fsyntax-only', get_option('fortran_args'), '-J', '@OUTDIR@', '@INPUT@'],
  install: true,
  install_dir: include_dir,
  install_tag: 'devel',
)
