#pragma once

// Marks a hot function to be compiled twice, for AVX2 and for any x86-64, and picked when the library loads.
// ThreadSanitizer cannot run that choice, which is made before it starts.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define KEEL_VECTORIZED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define KEEL_VECTORIZED
#endif
