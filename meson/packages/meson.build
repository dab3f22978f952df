# Package files for pkg-config and CMake. They find the rest from their own place, so the installation can be moved.

fs = import('fs')
prefix = get_option('prefix')
# What a program must link beside our static libraries. The checks of -fcheck=all report through libgfortran.
system_libraries = get_option('checks') ? ['gfortran', 'm'] : ['m']
settings = {
  'include_from_lib': get_option('python') ? '../include' : fs.relative_to(prefix / include_dir, prefix / lib_dir),
  'version': lvtest_version,
  'system_flags': '-l' + ' -l'.join(system_libraries),
  'system_libraries': ';'.join(system_libraries),
  'shared_suffix': {'darwin': 'dylib', 'windows': 'dll.a'}.get(host_machine.system(), 'so'),
}

foreach edition : editions
  configure_file(
    input: 'lvtest.pc.in',
    output: edition == 'original' ? 'lvtest.pc' : 'lvtest-' + edition + '.pc',
    configuration: settings + {'edition': edition},
    install_dir: lib_dir / 'pkgconfig',
    install_tag: 'devel',
  )
endforeach

foreach name : ['lvtest-config.cmake', 'lvtest-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: settings,
    install_dir: lib_dir / 'cmake' / 'lvtest',
    install_tag: 'devel',
  )
endforeach
