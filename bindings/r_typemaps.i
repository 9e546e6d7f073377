/* How R's values reach keel.h. No typemap allocates outside R's heap, so an R error leaks nothing.
 * The R code above this layer checks the lengths of arrays. */
%{
#include "bridge.h"
%}

/* SWIG registers every routine, so R need look for no others. */
%insert("sinitroutine") %{
R_useDynamicSymbols(dll, FALSE);
%}

%rename("c_%s", %$isfunction) "";

/* R runs on one thread, and has no sparse solver that gives an inertia. */
%ignore keel_problem_set_thread_safe;
%ignore keel_solver_set_linear_solver;

/* Passes an R value of class CLASS through SWIG's R code as it is. */
%define UNCONVERTED(TYPE, CLASS)
%typemap(rtype) TYPE CLASS;
%typemap(scheck) TYPE "";
%typemap(scoercein) TYPE "";
%typemap(scoerceout) TYPE "";
%typemap(freearg) TYPE ""; /* SWIG's own would free R's memory. */
%enddef

%define ARGUMENT(TYPE, CLASS, VALUE)
UNCONVERTED(TYPE, CLASS)
%typemap(in) TYPE { $1 = ($1_ltype) VALUE; }
%enddef

ARGUMENT(keel_problem*, "externalptr", keel_r_address($input, "keel_problem"))
ARGUMENT(const keel_problem*, "externalptr", keel_r_address($input, "keel_problem"))
ARGUMENT(keel_solver*, "externalptr", keel_r_address($input, "keel_solver"))
ARGUMENT(const keel_solver*, "externalptr", keel_r_address($input, "keel_solver"))
ARGUMENT(const char*, "character", keel_r_string($input))
ARGUMENT(const char* const*, "character", keel_r_strings($input))
ARGUMENT(const double*, "numeric", (Rf_isNull($input) ? NULL : REAL($input)))
ARGUMENT(const int32_t*, "integer", INTEGER($input))
ARGUMENT(int32_t, "integer", Rf_asInteger($input))
ARGUMENT(int64_t, "numeric", Rf_asReal($input))
ARGUMENT(keel_error, "integer", Rf_asInteger($input))
ARGUMENT(keel_status, "integer", Rf_asInteger($input))

/* A callback is TRUE or FALSE, and its R function is in data: see bridge.h. */
ARGUMENT(keel_eval_fn, "logical", (Rf_asLogical($input) ? keel_r_value : NULL))
ARGUMENT(keel_eval_fn gradient, "logical", (Rf_asLogical($input) ? keel_r_derivative : NULL))
ARGUMENT(keel_eval_fn jacobian, "logical", (Rf_asLogical($input) ? keel_r_derivative : NULL))
ARGUMENT(keel_hessian_fn, "logical", (Rf_asLogical($input) ? keel_r_hessian : NULL))
ARGUMENT(keel_hessian_product_fn, "logical", (Rf_asLogical($input) ? keel_r_hessian_product : NULL))
ARGUMENT(keel_log_fn, "logical", (Rf_asLogical($input) ? keel_r_log : NULL))
ARGUMENT(keel_monitor_fn, "logical", (Rf_asLogical($input) ? keel_r_monitor : NULL))
ARGUMENT(void* data, "ANY", $input)

/* An output is written into a vector that the caller has just made: a handle into list(NULL). */
ARGUMENT(double*, "numeric", REAL($input))
ARGUMENT(double* variable_gradient, "numeric", (Rf_isNull($input) ? NULL : REAL($input)))
ARGUMENT(int32_t*, "integer", INTEGER($input))

%define OUTPUT(TYPE, CLASS, STORE)
UNCONVERTED(TYPE, CLASS)
%typemap(in) TYPE ($*1_ltype written = 0) "$1 = &written;";
%typemap(freearg) TYPE { STORE; }
%enddef

OUTPUT(int64_t*, "numeric", REAL($1_name)[0] = (double) *$1)
OUTPUT(const char**, "character", keel_r_store_string($1_name, *$1))
OUTPUT(keel_problem**, "list", keel_r_store_problem($1_name, *$1))
OUTPUT(keel_solver**, "list", keel_r_store_solver($1_name, *$1))

/* The result is protected because storing an output may allocate. */
%typemap(out) keel_error, keel_status, int32_t "$result = Rf_protect(Rf_ScalarInteger($1)); r_nprotect++;";
%typemap(out) const char* "$result = $1 ? Rf_ScalarString(Rf_mkCharCE($1, CE_UTF8)) : R_NilValue;";

/* Freeing by hand leaves nothing for the collector to free. */
%exception keel_problem_free "$action R_ClearExternalPtr(problem);";
%exception keel_solver_free "$action R_ClearExternalPtr(solver);";

%define CALLS_BACK(FUNCTION)
%exception FUNCTION {
  keel_r_run run;
  keel_r_begin(&run);
  $action
  keel_r_end(&run);
}
%enddef

CALLS_BACK(keel_solver_iterate)
CALLS_BACK(keel_solver_solve)
CALLS_BACK(keel_solver_check_derivatives)
CALLS_BACK(keel_solver_get_sensitivity)
CALLS_BACK(keel_solver_get_sensitivity_transpose)

/* A fit's results are worked out by the first call that needs them. */
CALLS_BACK(keel_solver_get_residuals)
CALLS_BACK(keel_solver_get_standard_errors)
CALLS_BACK(keel_solver_get_covariance)
CALLS_BACK(keel_solver_get_real)
CALLS_BACK(keel_solver_get_integer)
CALLS_BACK(keel_solver_diagnose)
