# The kernels, and from them one static and one shared link library for each edition.

subdir('flags')
subdir('catalogue')

kernel_sources = files(
  'support/base.f90',
  'support/elementary.f90',
  'support/grids.f90',
  'support/startup.c',
  'problems/colville.f90',
  'problems/composites.f90',
  'problems/curve_tables.f90',
  'problems/curves.f90',
  'problems/dembo7.f90',
  'problems/distances.f90',
  'problems/el_attar.f90',
  'problems/exponentials.f90',
  'problems/filters.f90',
  'problems/fits.f90',
  'problems/gill.f90',
  'problems/hs114_dembo.f90',
  'problems/penalty.f90',
  'problems/planar.f90',
  'problems/quadratics.f90',
  'problems/rosen_suzuki.f90',
  'problems/tr48.f90',
  'problems/transformer.f90',
  'problems/wong.f90',
  'catalogue/catalogue.c',
  'collections/problem.f90',
  'collections/registry.f90',
  'collections/startup.f90',
  'collections/test06.f90',
  'collections/test19.f90',
  'collections/test22.f90',
  'extras/assf.f90',
  'extras/assf_grids.f90',
  'extras/chains.f90',
  'extras/dc.f90',
  'extras/fsqp.f90',
  'extras/hmm.f90',
  'extras/hock_schittkowski.f90',
  'extras/jets.f90',
  'extras/minima.f90',
  'extras/starts.f90',
  'extras/test29.f90',
  'evaluation/description.f90',
  'evaluation/evaluation.f90',
  'evaluation/for_c.f90',
  'evaluation/limits.f90',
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
  'legacy/editions.f90',
  'legacy/rounded_transformer.f90',
  'legacy/routines.f90',
)

# What the link libraries have, and the Python extension has not.
library_sources = files(
  'handles/errors.c',
  'handles/facts.c',
  'handles/for_bindings.c',
  'handles/ids.c',
  'handles/interface.c',
  'handles/stamps.c',
  'handles/table.c',
  'handles/tnsunc.c',
  'legacy/initiations.c',
  'legacy/outputs.f90',
  'legacy/routes.c',
)

merged = lto.length() > 0
kernels = static_library('kernels', kernel_sources, library_sources,
  fortran_args: fortran_args + lto,
  c_args: c_args,
  include_directories: catalogue_include,
  pic: true,
)
kernel_objects = kernels.extract_all_objects(recursive: false)
if merged
  kernel_objects = custom_target('kernels.o',
    input: kernel_objects,
    output: 'kernels.o',
    command: [fc.cmd_array(), c_args, partial_link, '-fPIC', '@INPUT@', '-o', '@OUTPUT@'],
  )
endif

legacy_names = ['tiud06', 'tafu06', 'tagu06', 'tahd06', 'tiud19', 'tffu19', 'tfgu19', 'tfhd19',
                'tild22', 'eild22', 'tafu22', 'tagu22', 'tahd22']
subdir('exports')

entry_points = files('legacy/entry_points/linked.F90', 'handles/for_fortran.c')
foreach name : legacy_names
  entry_points += files('legacy/entry_points' / name + '.f90')
endforeach

editions = ['original', 'toms811', 'corrected']
foreach edition : editions
  # A library of their own, so that they can use the kernels' modules without taking in the kernels' objects.
  entries = static_library('entries_' + edition, entry_points,
    fortran_args: fortran_args + ['-fno-lto', '-DEDITION=' + edition],
    c_args: exact_c_args + ['-fno-lto'],
    link_with: kernels,
    pic: true,
  )
  both_libraries('lvtest_' + edition, merged ? kernel_objects : [],
    objects: [entries.extract_all_objects(recursive: false), merged ? [] : kernel_objects],
    link_args: link_args + export_args,
    link_depends: export_list,
    link_language: 'fortran',
    dependencies: libm,
    install: true,
    install_dir: lib_dir,
  )
endforeach

# Names as common as STARTX and FUNC stay out of the other libraries, where they would stand in for a forgotten routine.
static_library('lvtest_tnsunc', 'handles/entry_points/startx.c', 'handles/entry_points/func.c',
  c_args: exact_c_args + ['-fno-lto'],
  pic: true,
  install: true,
  install_dir: lib_dir,
)
