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

subdir('src')
subdir('pkgconfig')
subdir('src/ipopt')
subdir('src/cli')

# Declared here so that it is built as build/keel.
keel_executable = executable('keel', cli_sources, dependencies: cli_dependencies, link_args: cli_link_args, install: true)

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
