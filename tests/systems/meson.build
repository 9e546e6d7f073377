function_session = static_library(
  'function_session',
  'function_session.cpp',
  include_directories: test_include,
  dependencies: [cmocka, keel_dep],
  override_options: ['optimization=0'],
)

foreach name : ['paper_steps', 'systems', 'variational']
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

foreach name : ['lm_parts', 'sets']
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    objects: libkeel.extract_all_objects(recursive: false),
    include_directories: [test_include, private_include],
    link_with: test_main,
    dependencies: [cmocka, eigen, numerics],
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'unit', timeout: 300)
endforeach

test('executable_systems', python, args: files('test_executable_systems.py'), kwargs: executable_test)
