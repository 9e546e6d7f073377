#pragma once

#include <climits>  // Any header of the C library says whether that is glibc.

// Marks a hot function to be compiled twice, for newer processors and for any x86-64, and picked when the library
// loads. That takes the loader's indirect functions, which glibc has and musl and uClibc lack. ThreadSanitizer cannot
// run the choice, which is made before it starts.
#if !defined(__x86_64__) || !defined(__GLIBC__) || defined(__UCLIBC__) || defined(__clang__) || \
    defined(__SANITIZE_THREAD__)
#define KEEL_VECTORIZED
#elif __GNUC__ >= 12
#define KEEL_VECTORIZED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
// GCC 11 can pick by a feature, but not by a level. This one implies AVX.
#define KEEL_VECTORIZED __attribute__((target_clones("fma", "default")))
#endif
