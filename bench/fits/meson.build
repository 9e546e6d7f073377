ceres = cxx.find_library('ceres', has_headers: 'ceres/version.h', required: false)
if ceres.found() and cminpack.found()
  peers = [ceres, cminpack, eigen, dependency('libglog', include_type: 'system')]
  executable('nist', 'nist.cpp', 'fitters.cpp', 'regressions.cpp', dependencies: [keel_dep, peers])
  executable('surface', 'surface.cpp', dependencies: [keel_dep, peers])
endif
