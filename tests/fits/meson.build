fit_session = static_library(
  'fit_session',
  files('fit_session.cpp', 'reference.cpp'),
  include_directories: test_include,
  dependencies: [cmocka, keel_dep],
  override_options: ['optimization=0'],
)

foreach name : ['fit_answers', 'fit_calls', 'fit_errors', 'fit_properties', 'fit_sparse', 'fit_starts']
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    include_directories: test_include,
    link_with: [test_main, fit_session, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'api', timeout: 300)
endforeach
