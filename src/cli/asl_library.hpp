// The AMPL solver library. Its macros expect a variable named `asl`, and take many common words.
#pragma once

#include <csetjmp>

#define NO_STDIO1
#include <ampl-netlib-solvers/asl.h>

namespace keel::cli {

/// Runs a call to the AMPL library, which would otherwise exit on an error. False if there was one.
template <typename Call>
bool survives(ASL* asl, Call call) {
  Jmp_buf jump;
  // The library clears the first target in nested calls, and then falls back on the second.
  err_jmp = err_jmp1 = &jump;
  const bool survived = setjmp(jump.jb) == 0 ? (call(), true) : false;
  err_jmp = err_jmp1 = nullptr;
  return survived;
}

/// Whether the first objective depends on any variable.
inline bool has_variable_objective(const ASL* asl) { return n_obj > 0 && Ograd[0] != nullptr; }

}  // namespace keel::cli
