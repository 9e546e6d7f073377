nl_probe = executable(
  'nl_probe',
  'nl_probe.cpp',
  objects: keel_executable.extract_objects(nl_sources),
  include_directories: private_include,
  dependencies: cli_dependencies,
)

test('evaluation', python, args: [files('test_evaluation.py'), nl_probe], kwargs: executable_test)
test('refusals', python, args: files('test_refusals.py'), kwargs: executable_test)
