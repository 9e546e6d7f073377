# ssqp, lm-penalty and lm-residual.

# Optimized, because the benchmark spends much of its time in these callbacks.
lagrange_support = static_library(
  'lagrange_support',
  'quadratic.cpp',
  include_directories: test_include,
  dependencies: [cmocka, keel_dep],
  override_options: ['optimization=2'],
)

foreach name : ['descent', 'outcomes', 'rates', 'steps']
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    include_directories: test_include,
    link_with: [test_main, lagrange_support, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
  test('lagrange_' + name, program, suite: 'api', timeout: 300)
endforeach

program = executable(
  'test_penalty',
  'test_penalty.cpp',
  objects: libkeel.extract_all_objects(recursive: false),
  include_directories: [test_include, private_include],
  link_with: [test_main, lagrange_support, test_support],
  dependencies: [cmocka, eigen, numerics, keel_dep],
  override_options: ['optimization=0'],
)
test('lagrange_penalty', program, suite: 'unit', timeout: 300)
