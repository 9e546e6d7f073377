bindings_python = find_program('python3')

# Turns the code blocks of a page under docs/ into a program.
extract_code = [bindings_python, files('tests/extract_code.py')]

# R and Julia find the library of this build as they would an installed one.
bindings_environment = environment({'OPENBLAS_NUM_THREADS': '1'})
bindings_environment.prepend('LD_LIBRARY_PATH', meson.project_build_root() / 'src')
bindings_environment.prepend('PKG_CONFIG_PATH', meson.project_build_root() / 'meson-uninstalled')

subdir('fortran')

# The rest is tests.
if not with_tests
  subdir_done()
endif

subdir('r')
subdir('julia')

test('every_function_is_bound', bindings_python, args: files('tests/check_coverage.py'), suite: 'bindings')

# This installs the pinned SWIG if it is missing, so only a build that insists on all three bindings runs it.
if get_option('fortran').enabled() and get_option('r').enabled() and get_option('julia').enabled()
  test('generated_files_are_current', files('generate'), args: '--check', suite: 'bindings', timeout: 120)
endif
