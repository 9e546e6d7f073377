sources += files('text.cpp')
