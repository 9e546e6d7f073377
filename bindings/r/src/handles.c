/* Handles and strings, between R and C. */
#include "bridge.h"

void* keel_r_address(SEXP pointer, const char* kind) {
  if (TYPEOF(pointer) != EXTPTRSXP || R_ExternalPtrTag(pointer) != Rf_install(kind)) Rf_error("expected a %s", kind);
  if (R_ExternalPtrAddr(pointer) == NULL) Rf_error("this %s was freed, or saved and restored: make it again", kind);
  return R_ExternalPtrAddr(pointer);
}

static void free_problem(SEXP pointer) {
  keel_problem_free(R_ExternalPtrAddr(pointer));
  R_ClearExternalPtr(pointer);
}

static void free_solver(SEXP pointer) {
  keel_solver_free(R_ExternalPtrAddr(pointer));
  R_ClearExternalPtr(pointer);
}

static void store_handle(SEXP box, void* handle, const char* kind, R_CFinalizer_t finalizer) {
  if (handle == NULL) return;
  SET_VECTOR_ELT(box, 0, R_MakeExternalPtr(handle, Rf_install(kind), R_NilValue));
  /* Not at exit, when a solver whose callback called quit() is still running. */
  R_RegisterCFinalizerEx(VECTOR_ELT(box, 0), finalizer, FALSE);
}

void keel_r_store_problem(SEXP box, keel_problem* problem) { store_handle(box, problem, "keel_problem", free_problem); }

void keel_r_store_solver(SEXP box, keel_solver* solver) { store_handle(box, solver, "keel_solver", free_solver); }

void keel_r_store_string(SEXP box, const char* text) {
  if (text != NULL) SET_STRING_ELT(box, 0, Rf_mkCharCE(text, CE_UTF8));
}

const char* keel_r_string(SEXP text) {
  if (Rf_isNull(text)) return NULL;
  if (!Rf_isString(text) || XLENGTH(text) != 1) Rf_error("expected one string");
  return Rf_translateCharUTF8(STRING_ELT(text, 0));
}

const char** keel_r_strings(SEXP texts) {
  if (Rf_isNull(texts)) return NULL;
  const char** strings = (const char**)R_alloc(XLENGTH(texts), sizeof *strings);
  for (R_xlen_t i = 0; i < XLENGTH(texts); ++i) strings[i] = Rf_translateCharUTF8(STRING_ELT(texts, i));
  return strings;
}
