# The kernels, and from them one static and one shared link library for each edition.

merged = lto.length() > 0
kernels = static_library('kernels', kernel_sources, library_sources,
  fortran_args: fortran_args + lto,
  c_args: c_args,
  include_directories: generated_include,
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

editions = ['original', 'toms811', 'corrected']
foreach edition : editions
  # A library of their own, so that they can use the kernels' modules without taking in the kernels' objects.
  entries = static_library('entries_' + edition, entry_points,
    fortran_args: fortran_args + ['-fno-lto', '-DEDITION=' + edition],
    c_args: exact_c_args + ['-fno-lto'],
    include_directories: generated_include,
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
static_library('lvtest_tnsunc', tnsunc_entry_points,
  include_directories: generated_include,
  c_args: exact_c_args + ['-fno-lto'],
  pic: true,
  install: true,
  install_dir: lib_dir,
)
