project(
  'keel',
  'c',
  'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['buildtype=release', 'b_ndebug=if-release', 'c_std=c99', 'cpp_std=c++20', 'warning_level=2'],
)

cc = meson.get_compiler('c')
cxx = meson.get_compiler('cpp')
# Designated initializers leave members at their defaults on purpose; GCC 12 misreads std::string's copies as overlapping.
add_project_arguments(cxx.get_supported_arguments('-Wno-missing-field-initializers', '-Wno-restrict'), language: 'cpp')
public_include = include_directories('include')
install_headers('include/keel/keel.h', subdir: 'keel')

# Outside /usr, what is installed finds libkeel by its own place, so the prefix needs no ldconfig and may be moved.
library_rpath = ''
executable_rpath = ''
if get_option('prefix') != '/usr'
  library_rpath = '$ORIGIN'
  executable_rpath = get_option('prefix') / get_option('libdir')
  if not get_option('bindir').startswith('/') and not get_option('libdir').startswith('/')
    executable_rpath = '$ORIGIN'
    foreach folder : get_option('bindir').split('/')
      executable_rpath = executable_rpath / '..'
    endforeach
    executable_rpath = executable_rpath / get_option('libdir')
  endif
endif

# Meson builds whatever a test runs before it installs, so without tests none is declared.
with_tests = not get_option('tests').disabled() and not meson.is_subproject()

subdir('src')
subdir('pkgconfig')
subdir('src/ipopt')
subdir('src/cli')

# Declared here so that it is built as build/keel.
keel_executable = executable(
  'keel',
  cli_sources,
  dependencies: cli_dependencies,
  link_args: cli_link_args,
  install: true,
  install_rpath: executable_rpath,
)

# What each Python test of the executable passes to test().
executable_test = {
  'env': {
    'KEEL': keel_executable.full_path(),
    'PYTHONDONTWRITEBYTECODE': '1',
    'PYTHONPATH': meson.current_source_dir() / 'tests/cli',
  },
  'depends': keel_executable,
  'suite': 'cli',
  'timeout': 300,
}

subdir('examples')
subdir('tests')
if cmocka.found()
  subdir('tests/cli')
  subdir('fuzz')
endif
subdir('bindings')
subdir('mumps')
if get_option('bench')
  subdir('bench')
endif
