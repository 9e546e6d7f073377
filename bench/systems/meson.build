foreach name : ['obstacle', 'spectrahedron']
  executable(name, name + '.cpp', dependencies: keel_dep)
endforeach

cminpack = dependency('cminpack', required: false, include_type: 'system')
if cminpack.found()
  executable('roots', 'roots.cpp', 'mgh.cpp', dependencies: [keel_dep, cminpack])
endif
