sources += files('lm_affine.cpp', 'lm_projected.cpp')
