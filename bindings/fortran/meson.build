if not add_languages('fortran', required: get_option('fortran'), native: false)
  subdir_done()
endif

fortran_standard = ['fortran_std=f2008']

# Each is in the file of its name. All are installed: gfortran needs only those that a program uses, but other compilers
# also read the modules that those use.
fortran_modules = [
  'keel',
  'keel_c',
  'keel_callbacks',
  'keel_constants',
  'keel_library',
  'keel_linear_solvers',
  'keel_minpack_callbacks',
  'keel_one_call',
  'keel_one_call_solves',
  'keel_option_text',
  'keel_problems',
  'keel_solvers',
  'keel_support',
]
fortran_submodules = ['keel_problem_functions', 'keel_solver_results']
fortran_sources = []
foreach name : fortran_modules + fortran_submodules
  fortran_sources += files('src' / name + '.f90')
endforeach

libkeel_fortran = library(
  'keel-fortran',
  fortran_sources,
  # Keeps local variables off static storage, for threads and for solves nested in callbacks.
  fortran_args: meson.get_compiler('fortran').get_supported_arguments('-frecursive'),
  link_with: libkeel,
  override_options: fortran_standard,
  version: meson.project_version(),
  soversion: '0',
  install: true,
  install_rpath: library_rpath,
)
keel_fortran_dep = declare_dependency(link_with: [libkeel_fortran, libkeel])
meson.override_dependency('keel-fortran', keel_fortran_dep)

# The modules get a folder of their own because pkg-config drops -I/usr/include, where gfortran does not look.
install_modules = files('install-modules')
modules_folder = get_option('includedir') / 'keel' / 'fortran'
meson.add_install_script(install_modules, libkeel_fortran.full_path() + '.p', modules_folder, fortran_modules)
import('pkgconfig').generate(
  libkeel_fortran,
  name: 'Keel for Fortran',
  filebase: 'keel-fortran',
  description: 'The Fortran module of the Keel solver',
  subdirs: 'keel/fortran',
  requires: 'keel',
)

if not with_tests
  subdir_done()
endif

fortran_page = custom_target(
  input: '../../docs/fortran.md',
  output: 'page.f90',
  command: [extract_code, 'fortran', '@INPUT@'],
  capture: true,
)

fixed_form_page = custom_target(
  input: '../../docs/fortran.md',
  output: 'fixed_form_page.f',
  command: [extract_code, 'fortran-fixed-form', '@INPUT@'],
  capture: true,
)

foreach name, source : {
  'binding': files('tests/checks.f90', 'tests/fixtures.f90', 'tests/test_keel.f90'),
  'calibration': files('../../examples/fortran/calibration.f90'),
  'fits': files('tests/checks.f90', 'tests/test_fits.f90'),
  'large': files('tests/checks.f90', 'tests/fixtures.f90', 'tests/test_large.f90'),
  'one_call': files('tests/checks.f90', 'tests/legacy_routines.f', 'tests/test_one_call.f'),
  'example': files('../../examples/fortran/hs71.f90'),
  'page': fortran_page,
  'fixed_form_page': fixed_form_page,
}
  program = executable(
    'fortran_' + name,
    source,
    dependencies: keel_fortran_dep,
    override_options: fortran_standard + ['optimization=0'],
  )
  test('fortran_' + name, program, suite: 'fortran', timeout: 120)
endforeach
