sources += files('lagrange_lm.cpp', 'lagrange_method.cpp', 'ssqp.cpp')
