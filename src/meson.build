# SuiteSparse 7 has pkg-config files; 5.12 has none.
suitesparse = []
foreach module : ['SPQR', 'CHOLMOD']
  found = dependency(module, method: 'pkg-config', required: false, include_type: 'system')
  suitesparse += found.found() ? found : cxx.find_library(module.to_lower())
endforeach
cxx.has_header('Spectra/Util/CompInfo.h', required: true)

eigen = dependency('eigen3', version: '>=3.4', include_type: 'system')
# Without it the library is serial, and the option threads has no effect.
openmp = dependency('openmp', language: 'cpp', required: get_option('openmp'))

openblas = dependency('openblas', required: false, include_type: 'system')
openblas_folder = openblas.found() ? openblas.get_variable(pkgconfig: 'libdir', default_value: '') : ''
if not openblas.found()
  # Fedora has no openblas.pc, and keeps the headers in a folder of their own.
  headers = '/usr/include/openblas'
  openblas = declare_dependency(
    dependencies: cxx.find_library('openblas'),
    compile_args: import('fs').is_dir(headers) ? ['-isystem' + headers] : [],
  )
endif
# The library takes only lapack.h from it. An OpenBLAS that is built by default has that header and LAPACKE too.
lapacke = dependency('lapacke', required: false, include_type: 'system')
numerics = [openblas, lapacke.partial_dependency(compile_args: true), suitesparse, openmp]
foreach header : ['cblas.h', 'lapack.h']
  cxx.has_header(header, dependencies: numerics, required: true)
endforeach

sources = []
subdir('api')
subdir('curvature')
subdir('globalization')
subdir('linalg')
subdir('methods')
subdir('methods/interior')
subdir('methods/lagrange')
subdir('methods/lcl')
subdir('methods/lm')
subdir('model')
subdir('sets')
subdir('solver')
subdir('support')
subdir('verdict')

private_include = include_directories('.')
# Eigen's own threads would heed neither that option nor the promise of the same bits.
add_project_arguments('-DEIGEN_DONT_PARALLELIZE', language: 'cpp')
private_args = ['-DKEEL_VERSION="@0@"'.format(meson.project_version())]

exports = meson.current_source_dir() / 'api/exports.map'

libkeel = library(
  'keel',
  sources,
  include_directories: [public_include, private_include],
  cpp_args: private_args,
  cpp_pch: 'pch/precompiled.hpp',
  dependencies: numerics + eigen.partial_dependency(compile_args: true, includes: true),
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cxx.get_supported_link_arguments('-Wl,--version-script=' + exports),
  link_depends: exports,
  version: meson.project_version(),
  soversion: '0',
  install: true,
)

keel_dep = declare_dependency(link_with: libkeel, include_directories: public_include)
meson.override_dependency('keel', keel_dep)
