sources += files('filter.cpp')
