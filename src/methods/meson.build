sources += files(
  'adapters.cpp',
  'approach.cpp',
  'penalty_bfgs.cpp',
)
