sources += files('arguments.cpp', 'fit_api.cpp', 'library.cpp', 'problem_api.cpp', 'sensitivity_api.cpp', 'solver_api.cpp')
