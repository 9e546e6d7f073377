sources += files(
  'affine_adaptive_rules.cpp',
  'affine_iterate.cpp',
  'affine_paper_rules.cpp',
  'least_residual.cpp',
  'lm_affine.cpp',
  'lm_projected.cpp',
  'projected_adaptive_rules.cpp',
  'projected_paper_rules.cpp',
  'projected_search.cpp',
  'sized_step.cpp',
  'system_iterate.cpp',
)
