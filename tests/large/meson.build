program = executable(
  'test_linear_solver',
  'test_linear_solver.cpp',
  include_directories: test_include,
  link_with: [test_main, fit_session, function_session, test_support],
  dependencies: [cmocka, keel_dep, openblas],
  override_options: ['optimization=0'],
)
test('linear_solver', program, suite: 'api', timeout: 300)
