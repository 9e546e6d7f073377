sources += files('text.cpp', 'text_file.cpp')
