sources += files('oracle_set.cpp', 'simple_sets.cpp', 'spectrahedron.cpp')
