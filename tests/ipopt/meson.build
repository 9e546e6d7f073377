program = executable(
  'test_interface',
  'test_interface.cpp',
  include_directories: test_include,
  link_with: test_main,
  dependencies: [cmocka, keel_ipopt_dep],
  override_options: ['optimization=0'],
)
test('ipopt_interface', program, suite: 'ipopt', timeout: 300)

# Programs for Ipopt name every argument of a callback, and every status code, used or not.
as_written = {'c': files('../../examples/ipopt/repeated_equality.c')}
if add_languages('fortran', required: get_option('fortran'), native: false)
  as_written += {'fortran': files('../../examples/ipopt/repeated_equality.f')}
endif
foreach language, source : as_written
  program = executable(
    'relinked_' + language,
    source,
    c_args: '-Wno-unused-parameter',
    fortran_args: ['-Wno-unused-dummy-argument', '-Wno-unused-parameter'],
    dependencies: [keel_ipopt_dep, cc.find_library('m', required: false)],
  )
  test('relinked_' + language, program, suite: 'ipopt')
endforeach
