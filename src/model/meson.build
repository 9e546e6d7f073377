sources += files(
  'callback_model.cpp',
  'differences.cpp',
  'elastic_model.cpp',
  'fischer_burmeister.cpp',
  'nearest_point_model.cpp',
  'problem.cpp',
  'quadratic_model.cpp',
  'quasi_newton_model.cpp',
  'scaled_model.cpp',
  'scaling.cpp',
  'slack_model.cpp',
)
