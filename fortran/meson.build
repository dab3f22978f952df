# The kernels, and from them one static and one shared link library for each edition.

fc = meson.get_compiler('fortran')
if fc.get_id() != 'gcc'
  error('lvtest is built with gfortran, but the Fortran compiler found is ' + fc.get_id() + '. Set FC=gfortran.')
endif

fortran_args = [
  '-std=f2018',
  '-ffp-contract=off',  # no fused multiply-add: the subgradient at a tie depends on the last bit
  '-frecursive',        # no local array in static memory, where threads would share it
  '-fstack-arrays',     # scratch arrays cost no malloc
  '-nostdinc',          # keeps out glibc's vector exp and sin, which round differently from the scalar ones
  '-fno-semantic-interposition',  # lets a module inline its own public procedures
  '-fintrinsic-modules-path', run_command(fc.cmd_array(), '-print-file-name=finclude', check: true).stdout().strip(),
]
if get_option('checks')
  fortran_args += ['-fcheck=all', '-g']
endif
libm = meson.get_compiler('c').find_library('m', required: false)

kernel_sources = files(
  'support/base.f90',
  'support/elementary.f90',
  'support/grids.f90',
  'support/startup.c',
  'problems/colville.f90',
  'problems/composites.f90',
  'problems/curve_tables.f90',
  'problems/curves.f90',
  'problems/distances.f90',
  'problems/el_attar.f90',
  'problems/exponentials.f90',
  'problems/filters.f90',
  'problems/fits.f90',
  'problems/membrane.f90',
  'problems/penalty.f90',
  'problems/planar.f90',
  'problems/process.f90',
  'problems/programmes.f90',
  'problems/quadratics.f90',
  'problems/tr48.f90',
  'problems/transformer.f90',
  'problems/wong.f90',
  'collections/problem.f90',
  'collections/registry.f90',
  'collections/startup.f90',
  'collections/test06.f90',
  'collections/test19.f90',
  'collections/test22.f90',
  'extras/assf.f90',
  'extras/assf_grids.f90',
  'extras/dc.f90',
  'extras/fsqp.f90',
  'extras/hock_schittkowski.f90',
  'extras/jets.f90',
  'evaluation/evaluation.f90',
  'legacy/editions.f90',
  'legacy/routines.f90',
)
kernels = static_library('kernels', kernel_sources, fortran_args: fortran_args, pic: true)

foreach edition : ['original', 'toms811', 'corrected']
  both_libraries('lvtest_' + edition, 'legacy/entry_points.F90',
    fortran_args: fortran_args + ['-DEDITION=' + edition],
    link_whole: kernels,
    dependencies: libm,
    install: true,
    install_dir: lib_dir,
  )
endforeach
