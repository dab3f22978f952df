# The C sources, which join the lists of fortran/meson.build.

subdir('catalogue')
subdir('dispatch')
generated_include = include_directories('catalogue', 'dispatch')

kernel_sources += files(
  'catalogue/catalogue.c',
  'counting/calls.c',
  'counting/counters.c',
  'counting/handle_runs.c',
  'counting/legacy_runs.c',
  'counting/processes.c',
  'counting/recording.c',
  'counting/runs.c',
  'counting/system.c',
  'counting/threads.c',
  'counting/trials.c',
  'dispatch/startup.c',
)

library_sources += files(
  'dispatch/initiations.c',
  'dispatch/routes.c',
  'handles/errors.c',
  'handles/facts.c',
  'handles/for_bindings.c',
  'handles/ids.c',
  'handles/interface.c',
  'handles/stamps.c',
  'handles/table.c',
  'handles/tnsunc.c',
)

entry_points += files('handles/for_fortran.c')
tnsunc_entry_points = files('handles/entry_points/startx.c', 'handles/entry_points/func.c')

extension_sources += files('python/point.c', 'python/counting.c', 'python/struct_fields.c', 'python/facts.c',
  'python/shortcut.c', 'python/exit_guard.c', 'python/loader.c')
specialised_source = files('python/specialised.c')
extension_include = include_directories('python')
c_header = files('include/lvtest.h')
