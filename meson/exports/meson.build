# What the shared libraries export, as a list in the form that the system's linker takes.

exported = []
foreach name : legacy_names
  exported += name + '_'
endforeach

public = ['open', 'open_edition', 'close', 'error', 'n', 'm', 'absolute', 'm_linear', 'start', 'bounds', 'linear', 'value',
          'subgradient', 'value_and_subgradient', 'partials', 'jacobian', 'components', 'component_subgradients',
          'count', 'id', 'name', 'f_opt', 'f_published', 'convex', 'hessian', 'hessians', 'begin_run']
for_our_parts = ['open_', 'open_edition_', 'error_', 'id_', 'name_', 'begin_run_',
                 'binding_open', 'binding_list', 'binding_text', 'binding_call', 'binding_begin_run',
                 'tnsunc_start', 'tnsunc_evaluate', 'count_trial']
foreach name : public + for_our_parts
  exported += 'lvtest_' + name
endforeach

if host_machine.system() == 'windows'
  text = 'EXPORTS\n' + '\n'.join(exported)
  flag = ''
elif host_machine.system() == 'darwin'
  text = '_' + '\n_'.join(exported)
  flag = '-Wl,-exported_symbols_list,'
else
  text = '{ global: ' + '; '.join(exported) + '; local: *; };'
  flag = '-Wl,--version-script='
endif
export_list = configure_file(input: 'list.in', output: 'exports.def', configuration: {'text': text})
# The linker runs in the build's root. A relative path has no comma or space, at which -Wl would split it.
export_args = [flag + import('fs').relative_to(meson.current_build_dir(), meson.global_build_root()) / 'exports.def']
