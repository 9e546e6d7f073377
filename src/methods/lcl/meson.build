sources += files(
  'adaptive_rules.cpp',
  'lcl.cpp',
  'linear_rows.cpp',
  'minor_iterations.cpp',
  'paper_rules.cpp',
)
