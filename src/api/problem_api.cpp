#include "api/arguments.hpp"
#include "api/handles.hpp"

namespace {

using keel::Arguments;
using keel::InputError;
using keel::Problem;
using keel::required;

static_assert(+keel::kEvalOk == KEEL_EVAL_OK && +keel::kEvalUndefined == KEEL_EVAL_UNDEFINED &&
              +keel::kEvalAbort == KEEL_EVAL_ABORT);

keel_error create(keel::ProblemKind kind, int32_t n, int32_t m, keel_problem** out) {
  if (out == nullptr) return KEEL_ERROR_NULL_ARGUMENT;
  *out = nullptr;
  if (n < 1 || m < 0 || n > keel::kMaxDimension || m > keel::kMaxDimension) return KEEL_ERROR_INVALID_SIZE;
  try {
    *out = new keel_problem{std::make_shared<keel::SharedProblem>(keel::SharedProblem{Problem(kind, n, m)}), {}};
    return KEEL_OK;
  } catch (const std::bad_alloc&) {
    return KEEL_ERROR_OUT_OF_MEMORY;
  }
}

/// Applies `change`, which must check all its arguments before it assigns anything.
template <typename Change>
keel_error edit(keel_problem* handle, Change change) {
  return keel::guarded(handle, [&] {
    Problem& problem = handle->shared->problem;
    change(problem, Arguments(problem.naming.base));
    ++handle->shared->revision;
  });
}

}  // namespace

keel_error keel_problem_create_program(int32_t n, int32_t m, keel_problem** out) {
  return create(keel::ProblemKind::program, n, m, out);
}

void keel_problem_free(keel_problem* problem) { delete problem; }

const char* keel_problem_message(const keel_problem* problem) {
  return problem == nullptr ? "problem is NULL" : problem->error.text();
}

keel_error keel_problem_set_index_base(keel_problem* problem, int32_t base) {
  return edit(problem, [&](Problem& p, Arguments) {
    if (base != 0 && base != 1)
      throw InputError(InputError::Kind::invalid_value, keel::concat("base is ", base, ", not 0 or 1"));
    p.naming.base = base;
  });
}

keel_error keel_problem_set_variable_bounds(keel_problem* problem, const double* lower, const double* upper) {
  return edit(problem, [&](Problem& p, Arguments read) { p.variables = read.intervals(lower, upper, p.n); });
}

keel_error keel_problem_set_constraint_bounds(keel_problem* problem, const double* lower, const double* upper) {
  return edit(problem, [&](Problem& p, Arguments read) { p.rows = read.intervals(lower, upper, p.m); });
}

keel_error keel_problem_set_objective(keel_problem* problem, keel_eval_fn value, keel_eval_fn gradient, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    p.objective = {required(value, "the callback value"), gradient, data};
  });
}

keel_error keel_problem_set_maximize(keel_problem* problem, int maximize) {
  return edit(problem, [&](Problem& p, Arguments) { p.maximize = maximize != 0; });
}

keel_error keel_problem_set_constraints(keel_problem* problem, keel_eval_fn values, keel_eval_fn jacobian, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    p.constraints = {p.m > 0 ? required(values, "the callback values") : values, jacobian, data};
  });
}

keel_error keel_problem_set_hessian(keel_problem* problem, keel_hessian_fn values, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    p.hessian = values;
    p.hessian_data = data;
  });
}

keel_error keel_problem_set_jacobian_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                             const int32_t* columns) {
  return edit(problem,
              [&](Problem& p, Arguments read) { p.jacobian_pattern = read.pattern(count, rows, columns, p.m, p.n); });
}

keel_error keel_problem_set_hessian_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                            const int32_t* columns) {
  return edit(problem,
              [&](Problem& p, Arguments read) { p.hessian_pattern = read.triangle(count, rows, columns, p.n); });
}

keel_error keel_problem_set_linear_rows(keel_problem* problem, int32_t count, const int32_t* rows) {
  return edit(problem, [&](Problem& p, Arguments read) { p.linear = read.subset(count, rows, p.m, "rows"); });
}

keel_error keel_problem_set_variable_names(keel_problem* problem, const char* const* names) {
  return edit(problem, [&](Problem& p, Arguments read) { p.naming.variables = read.names(names, p.n); });
}

keel_error keel_problem_set_constraint_names(keel_problem* problem, const char* const* names) {
  return edit(problem, [&](Problem& p, Arguments read) { p.naming.rows = read.names(names, p.m); });
}
