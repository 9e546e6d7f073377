foreach name : ['sensitivity', 'sensitivity_refusals']
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    include_directories: test_include,
    link_with: [test_main, function_session, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'api', timeout: 300)
endforeach
