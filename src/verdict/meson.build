sources += files(
  'conditions.cpp',
  'corrector.cpp',
  'grading.cpp',
  'iteration.cpp',
  'judge.cpp',
  'kink_check.cpp',
  'no_solution.cpp',
  'saddle.cpp',
  'safeguards.cpp',
  'valley.cpp',
  'walker.cpp',
)
