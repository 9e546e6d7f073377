// LAPACKE, without the C99 complex types that C++ lacks.
#pragma once

#define LAPACK_COMPLEX_CPP
#define HAVE_LAPACK_CONFIG_H
#include <lapacke.h>
