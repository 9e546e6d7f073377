// The LAPACK routines that Keel uses, with scalars by value. Each returns LAPACK's info. They call the Fortran routines
// directly, since loading LAPACKE takes a tenth of a small program's start.
#pragma once

// Without the C99 complex types that C++ lacks.
#define LAPACK_COMPLEX_CPP
#define HAVE_LAPACK_CONFIG_H
#include <lapack.h>

namespace keel::lapack {

using Int = lapack_int;

inline Int dgelsy(Int m, Int n, Int sides, double* a, Int lda, double* b, Int ldb, Int* pivots, double rcond, Int* rank,
                  double* work, Int length) {
  Int info = 0;
  LAPACK_dgelsy(&m, &n, &sides, a, &lda, b, &ldb, pivots, &rcond, rank, work, &length, &info);
  return info;
}

inline Int dgeqr2(Int m, Int n, double* a, Int lda, double* tau, double* work) {
  Int info = 0;
  LAPACK_dgeqr2(&m, &n, a, &lda, tau, work, &info);
  return info;
}

inline Int dgeqrf(Int m, Int n, double* a, Int lda, double* tau, double* work, Int length) {
  Int info = 0;
  LAPACK_dgeqrf(&m, &n, a, &lda, tau, work, &length, &info);
  return info;
}

inline Int dorgqr(Int m, Int n, Int k, double* a, Int lda, const double* tau, double* work, Int length) {
  Int info = 0;
  LAPACK_dorgqr(&m, &n, &k, a, &lda, tau, work, &length, &info);
  return info;
}

inline Int dpotrf(char triangle, Int n, double* a, Int lda) {
  Int info = 0;
  LAPACK_dpotrf(&triangle, &n, a, &lda, &info);
  return info;
}

inline Int dsyevd(char job, char triangle, Int n, double* a, Int lda, double* values, double* work, Int length,
                  Int* integers, Int integer_count) {
  Int info = 0;
  LAPACK_dsyevd(&job, &triangle, &n, a, &lda, values, work, &length, integers, &integer_count, &info);
  return info;
}

inline Int dsytrf(char triangle, Int n, double* a, Int lda, Int* pivots, double* work, Int length) {
  Int info = 0;
  LAPACK_dsytrf(&triangle, &n, a, &lda, pivots, work, &length, &info);
  return info;
}

inline Int dsytrs(char triangle, Int n, Int sides, const double* a, Int lda, const Int* pivots, double* b, Int ldb) {
  Int info = 0;
  LAPACK_dsytrs(&triangle, &n, &sides, a, &lda, pivots, b, &ldb, &info);
  return info;
}

}  // namespace keel::lapack
