sources += files(
  'barrier_iteration.cpp',
  'barrier_parameter.cpp',
  'barrier_problem.cpp',
  'interior.cpp',
  'line_search.cpp',
  'newton_system.cpp',
  'restoration.cpp',
  'two_phase_barrier.cpp',
)
