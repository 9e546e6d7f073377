/* What the typemaps of the generated wrappers call: handles, strings, and callbacks that never unwind through Keel. */
#ifndef KEEL_R_BRIDGE_H
#define KEEL_R_BRIDGE_H

#include <Rinternals.h>
#include <keel/keel.h>

/* The handle in an external pointer of this kind. Raises an R error if there is none. */
void* keel_r_address(SEXP pointer, const char* kind);

/* These put a handle, with its finalizer, or a string in the first element of box. They ignore NULL. */
void keel_r_store_problem(SEXP box, keel_problem* problem);
void keel_r_store_solver(SEXP box, keel_solver* solver);
void keel_r_store_string(SEXP box, const char* text);

/* NULL gives NULL. The results last until the wrapper returns. */
const char* keel_r_string(SEXP text);
const char** keel_r_strings(SEXP texts);

/* A call into Keel that calls back. A jump out of a callback, for an error, an interrupt or anything else, is held in
 * it while Keel winds down, and keel_r_end resumes it. */
typedef struct keel_r_run {
  struct keel_r_run* outer;
  SEXP jump;
  int jumped;
} keel_r_run;

void keel_r_begin(keel_r_run* run);
void keel_r_end(keel_r_run* run);

/* data is list(function, derivative, n, m), which the R code keeps alive. The functions of the first four callbacks
 * must return doubles of the right length: see checked() in R/callbacks.R. */
int keel_r_value(const double* x, double* out, void* data);
int keel_r_derivative(const double* x, double* out, void* data);
int keel_r_hessian(const double* x, double objective_weight, const double* y, double* values, void* data);
int keel_r_hessian_product(const double* x, double objective_weight, const double* y, const double* v, double* out,
                           void* data);
void keel_r_log(const char* line, void* data);
int keel_r_monitor(const keel_solver* solver, void* data);

#endif
