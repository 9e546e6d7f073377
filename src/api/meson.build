sources += files('arguments.cpp', 'library.cpp', 'problem_api.cpp', 'solver_api.cpp')
