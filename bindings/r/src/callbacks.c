/* Calls R functions from Keel. Everything that may jump, allocation included, runs under R_UnwindProtect. */
#include <R_ext/Utils.h>
#include <setjmp.h>
#include <string.h>

#include "bridge.h"

enum { FUNCTION, DERIVATIVE, VARIABLES, ROWS };

/* R has one thread, so runs nest as a stack. */
static keel_r_run* innermost = NULL;

void keel_r_begin(keel_r_run* run) {
  run->jump = PROTECT(R_MakeUnwindCont());
  run->jumped = 0;
  run->outer = innermost;
  innermost = run;
}

void keel_r_end(keel_r_run* run) {
  innermost = run->outer;
  if (run->jumped) R_ContinueUnwind(run->jump);
  UNPROTECT(1);
}

typedef struct request {
  SEXP data;
  int slot;
  const double* x;
  const double* weight; /* Not NULL for a Hessian. */
  const double* y;
  const double* v; /* Not NULL for its product with a vector. */
  const char* line;
  double* out;
  int stop;
} request;

static SEXP vector_of(const double* values, int size) {
  SEXP copy = Rf_allocVector(REALSXP, size);
  if (size > 0) memcpy(REAL(copy), values, size * sizeof *values);
  return copy;
}

static SEXP evaluate(void* argument) {
  request* asked = argument;
  R_CheckUserInterrupt();
  SEXP call = PROTECT(Rf_lang1(VECTOR_ELT(asked->data, asked->slot)));
  if (asked->v != NULL) SETCDR(call, Rf_list1(vector_of(asked->v, Rf_asInteger(VECTOR_ELT(asked->data, VARIABLES)))));
  if (asked->weight != NULL) {
    SETCDR(call, Rf_cons(vector_of(asked->y, Rf_asInteger(VECTOR_ELT(asked->data, ROWS))), CDR(call)));
    SETCDR(call, Rf_cons(Rf_ScalarReal(*asked->weight), CDR(call)));
  }
  if (asked->x != NULL) {
    SETCDR(call, Rf_cons(vector_of(asked->x, Rf_asInteger(VECTOR_ELT(asked->data, VARIABLES))), CDR(call)));
  }
  if (asked->line != NULL) SETCDR(call, Rf_list1(Rf_ScalarString(Rf_mkCharCE(asked->line, CE_UTF8))));
  SEXP value = PROTECT(Rf_eval(call, R_BaseEnv));
  if (asked->out == NULL) {
    asked->stop = Rf_isLogical(value) && Rf_asLogical(value) == TRUE;
  } else if (XLENGTH(value) > 0) {
    memcpy(asked->out, REAL(value), XLENGTH(value) * sizeof *asked->out);
  }
  UNPROTECT(2);
  return R_NilValue;
}

static void hold_jump(void* landing, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf*)landing, 1);
}

/* Once one callback of a run has jumped, the others end the solve without entering R. */
static int serve(request* asked) {
  jmp_buf landing;
  if (innermost->jumped) return KEEL_EVAL_ABORT;
  if (setjmp(landing)) {
    innermost->jumped = 1;
    return KEEL_EVAL_ABORT;
  }
  R_UnwindProtect(evaluate, asked, hold_jump, &landing, innermost->jump);
  return asked->stop ? KEEL_EVAL_ABORT : KEEL_EVAL_OK;
}

int keel_r_value(const double* x, double* out, void* data) {
  return serve(&(request){.data = data, .slot = FUNCTION, .x = x, .out = out});
}

int keel_r_derivative(const double* x, double* out, void* data) {
  return serve(&(request){.data = data, .slot = DERIVATIVE, .x = x, .out = out});
}

int keel_r_hessian(const double* x, double objective_weight, const double* y, double* values, void* data) {
  return serve(&(request){.data = data, .slot = FUNCTION, .x = x, .weight = &objective_weight, .y = y, .out = values});
}

int keel_r_hessian_product(const double* x, double objective_weight, const double* y, const double* v, double* out,
                           void* data) {
  return serve(
      &(request){.data = data, .slot = FUNCTION, .x = x, .weight = &objective_weight, .y = y, .v = v, .out = out});
}

void keel_r_log(const char* line, void* data) { serve(&(request){.data = data, .slot = FUNCTION, .line = line}); }

int keel_r_monitor(const keel_solver* solver, void* data) {
  (void)solver;
  return serve(&(request){.data = data, .slot = FUNCTION});
}
