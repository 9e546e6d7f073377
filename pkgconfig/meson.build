uses_libcxx = cxx.get_define('_LIBCPP_VERSION', prefix: '#include <version>') != ''
import('pkgconfig').generate(
  libkeel,
  name: 'Keel',
  filebase: 'keel',
  description: 'A solver for smooth nonlinear problems, degenerate ones included',
  # A C or Fortran linker does not add these to a static link by itself.
  libraries_private: [uses_libcxx ? '-lc++' : '-lstdc++', '-lm'],
)
