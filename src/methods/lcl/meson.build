sources += files('lcl.cpp', 'parameters.cpp')
