#include <algorithm>

#include "api/arguments.hpp"
#include "api/handles.hpp"

namespace {

using keel::Arguments;
using keel::Domain;
using keel::InputError;
using keel::Problem;
using keel::ProblemKind;
using keel::required;

static_assert(+keel::kEvalOk == KEEL_EVAL_OK && +keel::kEvalUndefined == KEEL_EVAL_UNDEFINED &&
              +keel::kEvalAbort == KEEL_EVAL_ABORT);

keel_error create(const ProblemKind& kind, int32_t n, int32_t m, keel_problem** out, int32_t residuals = 0) {
  if (out == nullptr) return KEEL_ERROR_NULL_ARGUMENT;
  *out = nullptr;
  if (n < 1 || m < (kind.takes_rows ? 0 : 1) || n > keel::kMaxDimension || m > keel::kMaxDimension)
    return KEEL_ERROR_INVALID_SIZE;
  if (kind.is_fit() && (residuals < 1 || residuals > keel::kMaxDimension)) return KEEL_ERROR_INVALID_SIZE;
  try {
    *out = new keel_problem{std::make_shared<keel::SharedProblem>(keel::SharedProblem{Problem(kind, n, m, residuals)}),
                            {}};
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

/// The problem, if its kind has the part that the call sets.
Problem& taking(Problem& problem, bool has_part) {
  if (has_part) return problem;
  throw InputError(InputError::Kind::wrong_state, keel::concat("this call does not apply to ", problem.kind.name));
}
Problem& with_objective(Problem& p) { return taking(p, p.kind.takes_objective); }
Problem& with_set(Problem& p) { return taking(p, p.kind.takes_set); }
Problem& with_rows(Problem& p) { return taking(p, p.kind.takes_rows); }
Problem& with_hessian(Problem& p) { return taking(p, p.kind.takes_rows && !p.kind.is_fit()); }
Problem& with_residuals(Problem& p) { return taking(p, p.kind.is_fit()); }
Problem& with_function(Problem& p) { return taking(p, p.kind.takes_function()); }

void require_value(bool holds, std::string_view name, double value, std::string_view rule) {
  if (!holds)
    throw InputError(InputError::Kind::invalid_value, keel::concat(name, " is ", value, ", but must be ", rule));
}

keel_error set_map(keel_problem* problem, Domain::Kind kind, keel_eval_fn map, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_set(p).domain = {.kind = map != nullptr ? kind : Domain::Kind::box, .map = {map, nullptr, data}};
  });
}

}  // namespace

keel_error keel_problem_create_system(int32_t n, int32_t m, keel_problem** out) {
  return create(keel::kSystem, n, m, out);
}

keel_error keel_problem_create_variational(int32_t n, int32_t m, keel_problem** out) {
  return create(keel::kVariational, n, m, out);
}

keel_error keel_problem_create_program(int32_t n, int32_t m, keel_problem** out) {
  return create(keel::kProgram, n, m, out);
}

keel_error keel_problem_create_least_squares(int32_t n, int32_t residuals, int32_t m, keel_problem** out) {
  return create(keel::kFit, n, m, out, residuals);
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
  return edit(problem, [&](Problem& p, Arguments read) {
    keel::Intervals bounds = read.intervals(lower, upper, p.n);
    const bool any_finite = bounds.lower.array().isFinite().any() || bounds.upper.array().isFinite().any();
    p.variables = any_finite || !p.kind.takes_set ? std::move(bounds) : keel::Intervals();
  });
}

keel_error keel_problem_set_constraint_bounds(keel_problem* problem, const double* lower, const double* upper) {
  return edit(problem, [&](Problem& p, Arguments read) { with_rows(p).rows = read.intervals(lower, upper, p.m); });
}

keel_error keel_problem_set_objective(keel_problem* problem, keel_eval_fn value, keel_eval_fn gradient, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_objective(p).objective = {required(value, "the callback value"), gradient, data};
  });
}

keel_error keel_problem_set_maximize(keel_problem* problem, int maximize) {
  return edit(problem, [&](Problem& p, Arguments) { with_objective(p).maximize = maximize != 0; });
}

keel_error keel_problem_set_constraints(keel_problem* problem, keel_eval_fn values, keel_eval_fn jacobian, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_rows(p).constraints = {p.m > 0 ? required(values, "the callback values") : values, jacobian, data};
  });
}

keel_error keel_problem_set_function(keel_problem* problem, keel_eval_fn values, keel_eval_fn jacobian, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_function(p).function = {required(values, "the callback values"), jacobian, data};
  });
}

keel_error keel_problem_set_function_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                             const int32_t* columns) {
  return edit(problem, [&](Problem& p, Arguments read) {
    with_function(p).set_function_pattern(read.pattern(count, rows, columns, p.function_size(), p.n));
  });
}

keel_error keel_problem_set_weights(keel_problem* problem, const double* weights) {
  return edit(problem, [&](Problem& p, Arguments read) {
    keel::Vector given = read.sizes(weights, with_residuals(p).residuals, "weights");
    if (weights != nullptr && given.maxCoeff() == 0)
      throw InputError(InputError::Kind::invalid_value, "all weights are 0, which leaves nothing to fit");
    p.weights = std::move(given);
  });
}

keel_error keel_problem_set_loss(keel_problem* problem, const char* name, double scale) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_residuals(p);
    const auto& names = keel::Loss::kNames;
    const auto* found = std::find(names.begin(), names.end(), keel::lower_case(required(name, "name")));
    if (found == names.end()) {
      throw InputError(InputError::Kind::unknown_name,
                       keel::concat("no loss is named \"", name, "\"; there are: ", keel::joined(names, ", ")));
    }
    const auto kind = static_cast<keel::Loss::Kind>(found - names.begin());
    const bool is_robust = kind != keel::Loss::Kind::squares;
    require_value(!is_robust || (scale > 0 && std::isfinite(scale)), "scale", scale, "finite and positive");
    p.loss = {kind, is_robust ? scale : 1};
  });
}

keel_error keel_problem_set_ball(keel_problem* problem, const double* center, double radius) {
  return edit(problem, [&](Problem& p, Arguments read) {
    require_value(radius >= 0 && std::isfinite(radius), "radius", radius, "finite and not negative");
    with_set(p).domain = {Domain::Kind::ball, read.vector(center, p.n, "center"), radius};
  });
}

keel_error keel_problem_set_simplex(keel_problem* problem, double total) {
  return edit(problem, [&](Problem& p, Arguments) {
    require_value(total > 0 && std::isfinite(total), "total", total, "finite and positive");
    with_set(p).domain = {.kind = Domain::Kind::simplex, .size = total};
  });
}

keel_error keel_problem_set_spectrahedron(keel_problem* problem, int32_t order) {
  return edit(problem, [&](Problem& p, Arguments) {
    require_value(order > 0 && int64_t{order} * (int64_t{order} + 1) / 2 == p.n, "order", order,
                  keel::concat("such that order (order + 1) / 2 = n = ", p.n));
    with_set(p).domain = {.kind = Domain::Kind::spectrahedron, .size = static_cast<double>(order)};
  });
}

keel_error keel_problem_set_projection(keel_problem* problem, keel_eval_fn projection, void* data) {
  return set_map(problem, Domain::Kind::projection, projection, data);
}

keel_error keel_problem_set_linear_oracle(keel_problem* problem, keel_eval_fn minimizer, void* data) {
  return set_map(problem, Domain::Kind::linear_oracle, minimizer, data);
}

keel_error keel_problem_set_hessian(keel_problem* problem, keel_hessian_fn values, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_hessian(p).hessian = values;
    p.hessian_data = data;
  });
}

keel_error keel_problem_set_hessian_product(keel_problem* problem, keel_hessian_product_fn product, void* data) {
  return edit(problem, [&](Problem& p, Arguments) {
    with_objective(p).hessian_product = product;
    p.hessian_product_data = data;
  });
}

keel_error keel_problem_set_thread_safe(keel_problem* problem, int safe) {
  return edit(problem, [&](Problem& p, Arguments) { p.thread_safe = safe != 0; });
}

keel_error keel_problem_set_jacobian_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                             const int32_t* columns) {
  return edit(problem,
              [&](Problem& p, Arguments read) { p.jacobian_pattern = read.pattern(count, rows, columns, p.m, p.n); });
}

keel_error keel_problem_set_hessian_pattern(keel_problem* problem, int64_t count, const int32_t* rows,
                                            const int32_t* columns) {
  return edit(problem, [&](Problem& p, Arguments read) {
    with_hessian(p).hessian_pattern = read.triangle(count, rows, columns, p.n);
  });
}

keel_error keel_problem_set_linear_rows(keel_problem* problem, int32_t count, const int32_t* rows) {
  return edit(problem, [&](Problem& p, Arguments read) { p.linear = read.subset(count, rows, p.m, "rows"); });
}

keel_error keel_problem_set_complementarity(keel_problem* problem, int32_t count, const int32_t* rows,
                                            const int32_t* variables) {
  return edit(problem, [&](Problem& p, Arguments read) {
    p.pairs = read.pairs(count, rows, variables, with_objective(p).m, p.n);
  });
}

keel_error keel_problem_set_variable_scales(keel_problem* problem, const double* sizes) {
  return edit(problem, [&](Problem& p, Arguments read) { p.given_sizes.variables = read.sizes(sizes, p.n); });
}

keel_error keel_problem_set_constraint_scales(keel_problem* problem, const double* sizes) {
  return edit(problem, [&](Problem& p, Arguments read) { p.given_sizes.rows = read.sizes(sizes, p.m); });
}

keel_error keel_problem_set_objective_scale(keel_problem* problem, double size) {
  return edit(problem, [&](Problem& p, Arguments) {
    require_value(size >= 0 && std::isfinite(size), "size", size, "finite and not negative");
    with_objective(p).given_sizes.objective = size;
  });
}

keel_error keel_problem_set_variable_names(keel_problem* problem, const char* const* names) {
  return edit(problem, [&](Problem& p, Arguments read) { p.naming.variables = read.names(names, p.n); });
}

keel_error keel_problem_set_constraint_names(keel_problem* problem, const char* const* names) {
  return edit(problem, [&](Problem& p, Arguments read) { p.naming.rows = read.names(names, p.m); });
}
