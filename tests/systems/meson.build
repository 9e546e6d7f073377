function_session = static_library(
  'function_session',
  'function_session.cpp',
  include_directories: test_include,
  dependencies: [cmocka, keel_dep],
  override_options: ['optimization=0'],
)

foreach name : ['systems', 'variational']
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    include_directories: test_include,
    link_with: [test_main, function_session, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'api', timeout: 300)
endforeach

program = executable(
  'test_sets',
  'test_sets.cpp',
  objects: libkeel.extract_all_objects(recursive: false),
  include_directories: [test_include, private_include],
  link_with: test_main,
  dependencies: [cmocka, eigen, numerics],
  override_options: ['optimization=0'],
)
test('sets', program, suite: 'unit', timeout: 300)

test('executable_systems', python, args: files('test_executable_systems.py'), kwargs: executable_test)
