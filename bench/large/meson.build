executable('large_differences', 'differences.cpp', dependencies: keel_dep)

# A static libkeel-mumps would have its own call of keel_solver_solve redirected too.
if keel_mumps_dep.found() and get_option('default_library') != 'static'
  executable(
    'large_ranks',
    ['ranks.cpp', '../speed/keel_solver.cpp'],
    cpp_args: '-DOMPI_SKIP_MPICXX',
    link_args: '-Wl,--wrap=main,--wrap=keel_solver_solve',
    link_whole: speed_driver,
    dependencies: speed_dependencies + keel_mumps_dep,
  )
endif
