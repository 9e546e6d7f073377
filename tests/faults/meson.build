foreach name, more_sources : {'findings': [], 'threads': ['test_parallel_differences.cpp']}
  program = executable(
    'test_' + name,
    ['test_@0@.cpp'.format(name), more_sources],
    cpp_args: openmp.found() ? '-DKEEL_HAS_THREADS' : [],
    include_directories: test_include,
    link_with: [test_main, test_support],
    dependencies: [cmocka, keel_dep, dependency('threads'), dependency('dl')],
    export_dynamic: true,  # So that a test may stand between CHOLMOD and METIS.
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'faults', timeout: 300)
endforeach

program = executable(
  'test_derivative_probe',
  files('test_derivative_probe.cpp', '../support/jet.cpp'),
  objects: libkeel.extract_all_objects(recursive: false),
  include_directories: [test_include, public_include, private_include],
  link_with: test_main,
  dependencies: [cmocka, eigen, numerics],
  override_options: ['optimization=1'],
)
test('derivative_probe', program, suite: 'faults', timeout: 300)

wrap_allocation = '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free'
if cxx.has_link_argument(wrap_allocation)
  program = executable(
    'test_allocation',
    files('failing_allocator.cpp', 'test_allocation.cpp', 'test_safe_resize.cpp'),
    files('../support/control.cpp', '../support/jet.cpp', '../support/session.cpp'),
    objects: libkeel.extract_all_objects(recursive: false),
    include_directories: [test_include, public_include, private_include],
    cpp_args: '-DOPTIONS_FILE="@0@"'.format(meson.current_source_dir() / 'sample.opt'),
    link_args: wrap_allocation,
    link_with: test_main,
    dependencies: [cmocka, eigen, numerics, cxx.find_library('suitesparseconfig')],
    override_options: ['optimization=0'],
  )
  test('allocation', program, suite: 'faults', timeout: 300)
endif

test('damaged_models', python, args: files('test_damaged_models.py'), kwargs: executable_test)
