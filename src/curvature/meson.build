sources += files('conjugate_gradients.cpp', 'pinned_system.cpp', 'sampled_hessian.cpp', 'second_order_check.cpp')
