# libkeel-mumps: a client of keel.h that brings MUMPS over MPI as the linear solver.
mumps_option = get_option('mumps')
mpi = dependency('mpi', language: 'c', required: mumps_option, include_type: 'system')
dmumps = cc.find_library('dmumps', has_headers: 'dmumps_c.h', required: mumps_option)
keel_mumps_dep = dependency('', required: false)
if not (mpi.found() and dmumps.found())
  subdir_done()
endif

mumps_include = include_directories('include')
install_headers('include/keel/mumps.h', subdir: 'keel')
libkeel_mumps = library(
  'keel-mumps',
  files('src/api.c', 'src/deep_stack.c', 'src/instance.c', 'src/team.c'),
  include_directories: mumps_include,
  dependencies: [keel_dep, mpi, dmumps],
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  soversion: '0',
  install: true,
  install_rpath: library_rpath,
)
keel_mumps_dep = declare_dependency(
  link_with: libkeel_mumps,
  include_directories: mumps_include,
  dependencies: [keel_dep, mpi],
)
meson.override_dependency('keel-mumps', keel_mumps_dep)
import('pkgconfig').generate(
  libkeel_mumps,
  name: 'Keel with MUMPS',
  filebase: 'keel-mumps',
  description: 'Factorizations over MPI for the Keel solver',
  requires: 'keel',
)

has_fortran = is_variable('libkeel_fortran')
if has_fortran
  libkeel_mumps_fortran = library(
    'keel-mumps-fortran',
    'src/keel_mumps.f90',
    link_with: [libkeel_fortran, libkeel_mumps],
    override_options: fortran_standard,
    version: meson.project_version(),
    soversion: '0',
    install: true,
    install_rpath: library_rpath,
  )
  keel_mumps_fortran_dep = declare_dependency(
    link_with: [libkeel_mumps_fortran, libkeel_mumps],
    dependencies: keel_fortran_dep,
  )
  meson.override_dependency('keel-mumps-fortran', keel_mumps_fortran_dep)
  meson.add_install_script(install_modules, libkeel_mumps_fortran.full_path() + '.p', modules_folder, 'keel_mumps')
  import('pkgconfig').generate(
    libkeel_mumps_fortran,
    name: 'Keel with MUMPS, for Fortran',
    filebase: 'keel-mumps-fortran',
    description: 'The Fortran module of libkeel-mumps',
    requires: ['keel-fortran', 'keel-mumps'],
  )
endif

if not with_tests or not find_program('mpirun', required: false).found()
  subdir_done()
endif

on_two_ranks = {
  'example': executable('mumps_heating', '../examples/mumps/heating.c', dependencies: [keel_mumps_dep, libm]),
}
if has_fortran
  on_two_ranks += {
    'fortran_example': executable(
      'mumps_fortran_heating',
      '../examples/mumps/heating.f90',
      dependencies: [keel_mumps_fortran_dep, dependency('mpi', language: 'fortran', method: 'config-tool')],
      override_options: fortran_standard + ['optimization=0'],
    ),
  }
endif
if cmocka.found()
  on_two_ranks += {
    'endings': executable(
      'test_mumps',
      'tests/test_mumps.cpp',
      include_directories: test_include,
      cpp_args: '-DOMPI_SKIP_MPICXX',
      link_with: [test_main, test_support],
      dependencies: [cmocka, keel_mumps_dep, dependency('dl')],
      export_dynamic: true,  # So that it may stand between the library and MUMPS.
      override_options: ['optimization=0'],
    ),
  }
endif
foreach name, program : on_two_ranks
  test('mumps_' + name, find_program('run-local'), args: ['2', program], suite: 'mumps', timeout: 120)
endforeach
