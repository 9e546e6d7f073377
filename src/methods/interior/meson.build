sources += files(
  'barrier_iteration.cpp',
  'barrier_parameter.cpp',
  'barrier_problem.cpp',
  'direction_finder.cpp',
  'interior.cpp',
  'line_search.cpp',
  'newton_system.cpp',
  'restoration.cpp',
  'shift_policy.cpp',
  'trial_point.cpp',
  'two_phase_barrier.cpp',
  'watchdog.cpp',
)
