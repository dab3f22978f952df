# The Fortran sources. meson/ builds the libraries and the Python extension from them.

kernel_sources = files(
  'support/base.f90',
  'support/elementary.f90',
  'support/grids.f90',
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
  'legacy/editions.f90',
  'legacy/rounded_transformer.f90',
  'legacy/routines.f90',
)

# What the link libraries have, and the Python extension has not.
library_sources = files('legacy/outputs.f90')

legacy_names = ['tiud06', 'tafu06', 'tagu06', 'tahd06', 'tiud19', 'tffu19', 'tfgu19', 'tfhd19',
                'tild22', 'eild22', 'tafu22', 'tagu22', 'tahd22']
entry_points = files('legacy/entry_points/linked.F90')
foreach name : legacy_names
  entry_points += files('legacy/entry_points' / name + '.f90')
endforeach

extension_sources = files('python/bindings.f90', 'python/report_values.f90', 'python/scalable.f90', 'python/smoothing.f90')
signatures = files('python/_extension.pyf')
interface_module = files('include/lvtest.f90')
