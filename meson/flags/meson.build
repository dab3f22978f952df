# The compilers' flags. Meson puts these after the user's FFLAGS, CFLAGS and LDFLAGS, so they take precedence:
# no flag of the user's may change a result, or the floating-point mode of a process that loads us.

fc = meson.get_compiler('fortran')
cc = meson.get_compiler('c')
if fc.get_id() != 'gcc'
  error('lvtest is built with gfortran, but the Fortran compiler found is ' + fc.get_id() + '. Set FC=gfortran.')
endif

# These change the kinds of numbers, the names of routines or the x87's mode, and no later flag undoes them all.
foreach flag : get_option('fortran_args') + get_option('fortran_link_args') + get_option('c_args')
  foreach refused : ['-fdefault-', '-freal-', '-finteger-', '-ff2c', '-fno-underscoring', '-fsecond-underscore',
                     '-fno-sign-zero', '-fexternal-blas', '-mpc32', '-mpc64', '-mveclibabi']
    if flag.startswith(refused)
      error('lvtest cannot be built with ' + flag + ', which would change its results. Remove it from FFLAGS or CFLAGS.')
    endif
  endforeach
endforeach

# Of several -O flags only the last counts, which cancels -Ofast. When linking, these also keep out crtfastmath.o,
# which would switch the whole process to flush-to-zero.
level = get_option('optimization')
exact = [level == 'plain' ? '-O3' : '-O' + level, '-fno-fast-math', '-fno-unsafe-math-optimizations',
         '-fno-associative-math', '-fno-reciprocal-math', '-fno-finite-math-only', '-fsigned-zeros',
         '-ffp-contract=off']  # no fused multiply-add: the subgradient at a tie depends on the last bit
# GCC's vectoriser fuses complex products even so, wherever the instructions exist.
family = host_machine.cpu_family()
if family in ['x86', 'x86_64']
  exact += ['-msse2', '-mfpmath=sse', '-mno-fma', '-mno-fma4', '-mno-avx512f']
  exact += fc.get_supported_arguments('-mstringop-strategy=libcall')  # for speed: `rep stos` is slow on a small matrix
  exact += host_machine.system() == 'windows' ? ['-mno-avx'] : []  # MinGW does not align the stack for AVX
elif family == 'aarch64'
  exact += ['-march=armv8-a']
endif

fortran_args = exact + fc.get_supported_arguments('-mno-daz-ftz') + [
  '-std=f2018',
  '-fprotect-parens',
  '-fno-cx-limited-range',
  '-frecursive',        # no local array in static memory, where threads would share it
  '-fstack-arrays',     # scratch arrays cost no malloc
  '-nostdinc',          # keeps out glibc's vector exp and sin, which round differently from the scalar ones
  '-fno-semantic-interposition',  # lets a module inline its own public procedures
  '-fintrinsic-modules-path', run_command(fc.cmd_array(), '-print-file-name=finclude', check: true).stdout().strip(),
]
if get_option('checks')
  fortran_args += ['-fcheck=all', '-g']
endif
exact_c_args = cc.get_supported_arguments(exact, '-fno-math-errno', '-fno-semantic-interposition')
# A Windows program must be able to use our libraries without MinGW's DLLs.
link_args = exact + fc.get_supported_arguments('-mno-daz-ftz') + (host_machine.system() == 'windows' ? ['-static'] : [])
libm = cc.find_library('m', required: false)
if host_machine.system() == 'windows' and family == 'x86_64'
  wrapped = []
  foreach name : ['atan', 'cabs', 'cos', 'cosh', 'exp', 'log', 'pow', 'sin', 'sincos', 'sinh']
    wrapped += '-Wl,--wrap=' + name
  endforeach
  wrappers = static_library('x87_precision', '../../src/c/dispatch/x87_precision.c', c_args: exact_c_args + '-fno-lto')
  libm = declare_dependency(link_whole: wrappers, link_args: wrapped, dependencies: libm)
endif

# Code for one problem alone needs link-time optimisation across C and Fortran, and so by one GCC. It must end in one
# ordinary object, since a library that held GCC's intermediate code would work with that GCC alone. The probe runs the
# same command as the build, without the user's LDFLAGS, where --gc-sections would make it fail.
lto = ['-flto=auto']
partial_link = ['-r', '-nostdlib', '-flinker-output=nolto-rel']
slower_because = ''
if get_option('checks') or not get_option('lto')
  lto = []
elif cc.get_id() != 'gcc' or cc.version() != fc.version()
  slower_because = 'the C compiler is @0@ @1@, and not the GCC of gfortran @2@'.format(cc.get_id(), cc.version(), fc.version())
elif run_command(fc.cmd_array(), lto, partial_link, files('../../src/c/dispatch/startup.c'), '-o',
                 meson.current_build_dir() / 'probe.o', check: false).returncode() != 0
  slower_because = 'the linker cannot end link-time optimisation with a partial link'
endif
if slower_because != ''
  lto = []
  # pip hides warnings, so the installed package says it too.
  note = configure_file(input: 'slower.txt.in', output: 'slower.txt', configuration: {'reason': slower_because})
  install_data(note, install_dir: lib_dir)
  warning('This build of lvtest will be about three times slower, with the same results: ' + slower_because + '.')
endif
c_args = exact_c_args + (lto.length() > 0 ? lto : ['-fno-lto'])
