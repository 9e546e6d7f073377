# One program a solver, so that neither process holds the other's libraries. Ipopt is loaded at run time.
speed_dependencies = [asl, cxx.find_library('m'), dependency('dl')]
speed_driver = static_library(
  'speed_driver',
  ['control.cpp', 'main.cpp', 'nl_program.cpp', 'pde.cpp'],
  nl_sources,
  include_directories: include_directories('../../src'),
  dependencies: speed_dependencies,
)
executable('speed_keel', 'keel_solver.cpp', link_whole: speed_driver, dependencies: speed_dependencies + keel_dep)
executable(
  'speed_ipopt',
  ['dgemmt.cpp', 'ipopt_solver.cpp'],
  link_whole: speed_driver,
  dependencies: speed_dependencies + openblas,
  export_dynamic: true,
)
