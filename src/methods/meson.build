sources += files('adapters.cpp')
