# The generator and its oracle see only keel.h. The solve fuzzer uses them too.
planted_problems = static_library(
  'planted_problems',
  files(
    'chart.cpp',
    'degenerate.cpp',
    'equations.cpp',
    'number.cpp',
    'oracle.cpp',
    'parts.cpp',
    'programs.cpp',
    'report.cpp',
    'solving.cpp',
    'trial.cpp',
    'unsolvable.cpp',
  ),
  dependencies: keel_dep,
  override_options: ['optimization=2'],
)

program = executable(
  'test_planted',
  'test_planted.cpp',
  link_with: planted_problems,
  dependencies: keel_dep,
  override_options: ['optimization=0'],
)
test('planted', program, suite: 'api', timeout: 300)

program = executable(
  'test_misleading',
  'test_misleading.cpp',
  include_directories: test_include,
  link_with: [test_main, fit_session, function_session, test_support],
  dependencies: [cmocka, keel_dep],
  override_options: ['optimization=0'],
)
test('misleading', program, suite: 'api', timeout: 300)
