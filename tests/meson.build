cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

test_include = include_directories('.')

test_main = static_library('test_main', 'support/main.cpp', include_directories: test_include, dependencies: cmocka)
test_support = static_library(
  'test_support',
  files('support/control.cpp', 'support/jet.cpp', 'support/problems.cpp', 'support/session.cpp'),
  dependencies: [cmocka, keel_dep],
  override_options: ['optimization=1'],
)

released_options = '-DRELEASED_OPTIONS="@0@"'.format(meson.current_source_dir() / 'released_options.txt')

# These see only keel.h. They are built without optimization, which costs them less to run than it saves to compile.
foreach name : [
  'auto',
  'bad_input',
  'derivatives',
  'diagnosis',
  'endings',
  'guarded_start',
  'hessian_products',
  'host',
  'identity_rows',
  'lcl',
  'options',
  'programs',
  'rows',
  'saddles',
  'sparse',
  'steps',
  'warm_start',
]
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    cpp_args: name == 'options' ? released_options : [],
    link_with: [test_main, test_support],
    dependencies: [cmocka, keel_dep, dependency('threads')],
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'api', timeout: 300)
endforeach

# These see the library's insides.
foreach name : [
  'active_set',
  'backends',
  'factor_threads',
  'linalg',
  'line_search',
  'linear_rows',
  'ordering',
  'precision',
]
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    objects: libkeel.extract_all_objects(recursive: false),
    include_directories: private_include,
    link_with: [test_main, test_support],
    dependencies: [cmocka, eigen, numerics, keel_dep],
    override_options: ['optimization=1'],
  )
  test(name, program, suite: 'unit', timeout: 300)
endforeach

python = find_program('python3')
test(
  'executable',
  python,
  args: [files('cli/test_executable.py')],
  env: {'KEEL': keel_executable.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'},
  depends: keel_executable,
  suite: 'cli',
  timeout: 300,
)

test('setup_build', python, args: files('test_setup_build.py'), suite: 'scripts', timeout: 300)

subdir('faults')
if get_option('ipopt')
  subdir('ipopt')
endif
subdir('lagrange')
subdir('systems')
subdir('sensitivity')

# These see only keel.h too, and state problems of every kind.
foreach name : ['any_units', 'complementarity', 'evaluations', 'kinks', 'noise', 'units']
  program = executable(
    'test_' + name,
    'test_@0@.cpp'.format(name),
    link_with: [test_main, function_session, test_support],
    dependencies: [cmocka, keel_dep],
    override_options: ['optimization=0'],
  )
  test(name, program, suite: 'api', timeout: 300)
endforeach

subdir('fits')
subdir('large')
subdir('verdict')
