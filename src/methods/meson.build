sources += files(
  'adapters.cpp',
  'approach.cpp',
  'conjugate_gradients.cpp',
  'kink_check.cpp',
  'newton_check.cpp',
  'penalty_bfgs.cpp',
  'pinned_system.cpp',
  'second_order_check.cpp',
)
