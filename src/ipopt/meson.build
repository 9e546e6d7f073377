# Ipopt's options, which the executable shares.
ipopt_option_sources = files(
  '../support/text.cpp',
  'journal.cpp',
  'option_table.cpp',
  'option_text.cpp',
  'options.cpp',
  'request.cpp',
)

if not get_option('ipopt')
  subdir_done()
endif

# Programs include the headers with and without coin-or/.
ipopt_header_folders = ['keel/ipopt', 'keel/ipopt/coin-or']
ipopt_include = include_directories('../../include/keel/ipopt', '../../include/keel/ipopt/coin-or')
install_subdir('../../include/keel/ipopt', install_dir: get_option('includedir') / 'keel')

ipopt_exports = meson.current_source_dir() / 'exports.map'
libkeel_ipopt = library(
  'keel-ipopt',
  ipopt_option_sources,
  files('../support/text_file.cpp', 'c_interface.cpp', 'callbacks.cpp', 'fortran_interface.cpp', 'run.cpp'),
  include_directories: [ipopt_include, private_include],
  dependencies: keel_dep,
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cxx.get_supported_link_arguments('-Wl,--version-script=' + ipopt_exports),
  link_depends: ipopt_exports,
  version: meson.project_version(),
  soversion: '0',
  install: true,
  # It is also loaded through the links one folder down.
  install_rpath: library_rpath == '' ? '' : '$ORIGIN:$ORIGIN/..',
)
keel_ipopt_dep = declare_dependency(link_with: libkeel_ipopt, include_directories: ipopt_include)
meson.override_dependency('keel-ipopt', keel_ipopt_dep)

ipopt_description = 'The C and Fortran 77 interfaces of Ipopt, on the Keel solver'
import('pkgconfig').generate(
  libkeel_ipopt,
  name: 'Keel for programs written for Ipopt',
  filebase: 'keel-ipopt',
  description: ipopt_description,
  subdirs: ipopt_header_folders,
)

# Whatever bears Ipopt's own name goes into a folder that no tool searches unless it is told to.
if get_option('default_library') != 'static'
  ipopt_folder = get_option('libdir') / 'keel-ipopt'
  import('pkgconfig').generate(
    name: 'Keel in the place of Ipopt',
    filebase: 'ipopt',
    description: ipopt_description,
    version: '3.14.19',
    libraries: ['-L${libdir}', '-lkeel-ipopt'],
    subdirs: ipopt_header_folders,
    install_dir: ipopt_folder / 'pkgconfig',
  )
  foreach name : ['libipopt.so', 'libipopt.so.3']
    install_symlink(name, pointing_to: '../libkeel-ipopt.so.0', install_dir: ipopt_folder)
  endforeach
endif
