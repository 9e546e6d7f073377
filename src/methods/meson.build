sources += files('adapters.cpp', 'second_order_check.cpp')
