// The AMPL solver library. Its macros expect a variable named `asl`, and take many common words.
#pragma once

#include <csetjmp>

#define NO_STDIO1
#ifdef KEEL_UPSTREAM_ASL
#include <asl/nlp.h>
#else
#include <ampl-netlib-solvers/nlp.h>
#endif

namespace keel::cli {

/// Runs a call to the AMPL library, which would otherwise exit on an error. False if there was one.
/// It may be nested.
template <typename Call>
bool survives(ASL* asl, Call call) {
  Jmp_buf jump;
  Jmp_buf* const outer = err_jmp;
  Jmp_buf* const outer1 = err_jmp1;
  // The library clears the first target in nested calls, and then falls back on the second.
  err_jmp = err_jmp1 = &jump;
  const bool survived = setjmp(jump.jb) == 0 ? (call(), true) : false;
  err_jmp = outer;
  err_jmp1 = outer1;
  return survived;
}

/// Whether the first objective depends on any variable.
inline bool has_variable_objective(const ASL* asl) { return n_obj > 0 && Ograd[0] != nullptr; }

/// The nonlinear part of defined variable k. The library keeps those with a single user apart, and last.
inline expr*& definition_of(ASL_fg* asl, int k) { return k < ncom0 ? cexps[k].e : cexps1[k - ncom0].e; }

}  // namespace keel::cli
