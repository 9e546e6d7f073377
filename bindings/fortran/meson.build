if not add_languages('fortran', required: get_option('fortran'), native: false)
  subdir_done()
endif

fortran_standard = ['fortran_std=f2008']

libkeel_fortran = library(
  'keel-fortran',
  files(
    'src/keel.f90',
    'src/keel_c.f90',
    'src/keel_callbacks.f90',
    'src/keel_constants.f90',
    'src/keel_library.f90',
    'src/keel_linear_solvers.f90',
    'src/keel_problem_functions.f90',
    'src/keel_problems.f90',
    'src/keel_solver_results.f90',
    'src/keel_solvers.f90',
    'src/keel_support.f90',
  ),
  # Keeps local variables off static storage, for threads and for solves nested in callbacks.
  fortran_args: meson.get_compiler('fortran').get_supported_arguments('-frecursive'),
  link_with: libkeel,
  override_options: fortran_standard,
  version: meson.project_version(),
  soversion: '0',
  install: true,
)
keel_fortran_dep = declare_dependency(link_with: [libkeel_fortran, libkeel])
meson.override_dependency('keel-fortran', keel_fortran_dep)

# The modules get a folder of their own because pkg-config drops -I/usr/include, where gfortran does not look.
install_modules = files('install-modules')
modules_folder = get_option('includedir') / 'keel' / 'fortran'
meson.add_install_script(install_modules, libkeel_fortran.full_path() + '.p', modules_folder, 'keel', 'keel_c')
import('pkgconfig').generate(
  libkeel_fortran,
  name: 'Keel for Fortran',
  filebase: 'keel-fortran',
  description: 'The Fortran module of the Keel solver',
  subdirs: 'keel/fortran',
  requires: 'keel',
)

if meson.is_subproject()
  subdir_done()
endif

fortran_page = custom_target(
  input: '../../docs/fortran.md',
  output: 'page.f90',
  command: [extract_code, 'fortran', '@INPUT@'],
  capture: true,
)

foreach name, source : {
  'binding': files('tests/fixtures.f90', 'tests/test_keel.f90'),
  'calibration': files('../../examples/fortran/calibration.f90'),
  'fits': files('tests/test_fits.f90'),
  'large': files('tests/fixtures.f90', 'tests/test_large.f90'),
  'example': files('../../examples/fortran/hs71.f90'),
  'page': fortran_page,
}
  program = executable(
    'fortran_' + name,
    source,
    dependencies: keel_fortran_dep,
    override_options: fortran_standard + ['optimization=0'],
  )
  test('fortran_' + name, program, suite: 'fortran', timeout: 120)
endforeach
