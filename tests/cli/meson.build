nl_probe = executable(
  'nl_probe',
  'nl_probe.cpp',
  objects: keel_executable.extract_objects(nl_sources),
  include_directories: private_include,
  dependencies: cli_dependencies,
)

test('evaluation', python, args: [files('test_evaluation.py'), nl_probe], kwargs: executable_test)
test('wrong_derivatives', python, args: [files('test_wrong_derivatives.py'), nl_probe], kwargs: executable_test)
wrap_sizes = '-Wl,--wrap=keel_problem_set_variable_scales,--wrap=keel_problem_set_constraint_scales'
wrap_sizes += ',--wrap=keel_problem_set_objective_scale'
if cxx.has_link_argument(wrap_sizes)
  show_sizes = executable(
    'show_sizes',
    'show_sizes.cpp',
    objects: keel_executable.extract_all_objects(recursive: false),
    link_args: wrap_sizes,
    dependencies: cli_dependencies,
  )
  test('scaling_factors', python, args: [files('test_scaling_factors.py'), show_sizes], kwargs: executable_test)
endif

foreach name : ['bound_duals', 'error_estimates', 'file_forms', 'ipopt_options', 'refusals']
  test(name, python, args: files('test_@0@.py'.format(name)), kwargs: executable_test)
endforeach

imports = shared_module('imports', 'imports.cpp', dependencies: asl)
test('imported_functions', python, args: [files('test_imported_functions.py'), imports], kwargs: executable_test)
