#include "support/queries.hpp"

#include <algorithm>
#include <numeric>

namespace fuzz {
namespace {

/// What an output holds before a call.
constexpr double kUnwritten = -12345.678;
/// Two ways to one derivative or variance agree to this share, in a matrix whose condition may be 1e9 and more.
constexpr double kAgreement = 1e-3;
/// Beyond this size and its inverse, products may overflow or vanish.
constexpr double kModerate = 1e100;

bool is_unwritten(const Values& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value == kUnwritten; });
}

bool is_written(const Values& values) { return std::find(values.begin(), values.end(), kUnwritten) == values.end(); }

bool is_finite(const Values& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
}

double* data_or_null(Values& values) { return values.empty() ? nullptr : values.data(); }

Values read_optional(Input& input, int count) { return input.one_in(2) ? Values() : input.values(count); }

Values read_output(Input& input, int count) { return Values(input.one_in(4) ? 0 : count, kUnwritten); }

/// True if the call has succeeded, and so written all of its outputs. Otherwise it must have written none.
bool answers(Solver& solver, std::initializer_list<const Values*> outputs, const std::function<keel_error()>& call) {
  const bool answered = solver.query(call);
  for (const Values* output : outputs) {
    require(answered ? is_written(*output) : is_unwritten(*output), "a call writes all of its outputs or none",
            solver.message());
  }
  return answered;
}

void query_residuals(Solver& solver) {
  Values residuals(solver.statement().function.constants.size() + 1, kUnwritten);
  residuals.pop_back();  // Its data is not NULL even if it is empty.
  if (!answers(solver, {&residuals}, [&] { return keel_solver_get_residuals(solver.handle(), residuals.data()); }))
    return;
  require(solver.statement().kind == Kind::fit, "only a fit has residuals");
  require(solver.was_lied_to() || residuals == solver.statement().function.values(solver.point().x.data()),
          "the residuals are F at the returned point");
}

/// Empty if there are none.
Values query_errors(Solver& solver) {
  Values errors(solver.statement().n, kUnwritten);
  if (!answers(solver, {&errors}, [&] { return keel_solver_get_standard_errors(solver.handle(), errors.data()); }))
    return {};
  require(solver.has_converged(), "only a fit that has converged has errors");
  const Bounds& bounds = solver.statement().variable_bounds;
  for (std::size_t j = 0; j < errors.size(); ++j) {
    require(errors[j] >= 0, "a standard error is neither negative nor NaN");
    require(bounds.lower[j] < bounds.upper[j] || errors[j] == 0, "a fixed variable has the error 0");
  }
  return errors;
}

void query_covariance(Solver& solver, Input& input, const Values& errors) {
  const int n = solver.statement().n;
  const int count = input.below(n + 2);
  const bool listed = input.one_in(2);
  std::vector<int32_t> variables(count);
  for (int k = 0; k < count; ++k) variables[k] = listed ? input.below(n + 1) : k + solver.index_base();
  const int base = solver.index_base();
  Values matrix(static_cast<std::size_t>(count) * count, kUnwritten);
  const auto call = [&] {
    return keel_solver_get_covariance(solver.handle(), count, listed ? variables.data() : nullptr, matrix.data());
  };
  if (!answers(solver, {&matrix}, call) || errors.empty()) return;
  for (int k = 0; k < count; ++k) {
    require(variables[k] >= base && variables[k] < base + n, "a variable out of range is refused");
    const double error = errors[variables[k] - base];
    if (error > kModerate || (error > 0 && error < 1 / kModerate)) continue;
    require(std::abs(matrix[k + count * k] - error * error) <= kAgreement * error * error,
            "a variance is the square of the standard error");
    for (int i = 0; i < k; ++i) {
      const double most = error * errors[variables[i] - base];
      if (most > kModerate * kModerate || std::isnan(most) || (most > 0 && most < 1 / kModerate)) continue;
      require(std::abs(matrix[i + count * k] - matrix[k + count * i]) <= kAgreement * most &&
                  std::abs(matrix[i + count * k]) <= (1 + kAgreement) * most,
              "covariances are symmetric, and correlations within 1");
    }
  }
}

/// An empty vector is zero.
double dot(const Values& a, const Values& b) {
  return a.empty() || b.empty() ? 0 : std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double length(const Values& a, const Values& b = {}) {
  long double sum = 0;
  for (const Values* part : {&a, &b}) {
    for (const double value : *part) sum = std::hypot(sum, static_cast<long double>(value));
  }
  return static_cast<double>(sum);
}

}  // namespace

void query_fit(Solver& solver, Input& input) {
  query_residuals(solver);
  query_covariance(solver, input, query_errors(solver));
}

void query_sensitivity(Solver& solver, Input& input) {
  const int n = solver.statement().n;
  const int m = solver.statement().m;
  Values variable_shifts = read_optional(input, n);
  Values row_shifts = read_optional(input, m);
  Point change{Values(n, kUnwritten), read_output(input, m), read_output(input, n)};
  const bool has_change = answers(solver, {&change.x, &change.y, &change.z}, [&] {
    return keel_solver_get_sensitivity(solver.handle(), data_or_null(variable_shifts), data_or_null(row_shifts),
                                       change.x.data(), data_or_null(change.y), data_or_null(change.z));
  });
  if (has_change) {
    require(solver.has_converged(), "only a solution has sensitivities");
    require(is_finite(change.x) && is_finite(change.y), "a sensitivity is finite");
    const Bounds& bounds = solver.statement().variable_bounds;
    for (int j = 0; j < n && !variable_shifts.empty(); ++j) {
      require(bounds.lower[j] < bounds.upper[j] ||
                  std::abs(change.x[j] - variable_shifts[j]) <= kAgreement * length(variable_shifts) + 1 / kModerate,
              "a fixed variable moves by its shift");
    }
  }

  Point weights{read_optional(input, n), {}, {}};
  if (input.one_in(4)) weights = {weights.x, read_optional(input, m), read_optional(input, n)};
  Values by_variable = read_output(input, n);
  Values by_row(m, kUnwritten);
  const bool has_gradient = answers(solver, {&by_variable, &by_row}, [&] {
    return keel_solver_get_sensitivity_transpose(solver.handle(), data_or_null(weights.x), data_or_null(weights.y),
                                                 data_or_null(weights.z), data_or_null(by_variable),
                                                 data_or_null(by_row));
  });
  if (!has_gradient) return;
  require(is_finite(by_variable) && is_finite(by_row), "the gradient of a solution is finite");
  if (!has_change || by_variable.empty() || !weights.y.empty() || !weights.z.empty() || solver.was_lied_to()) return;
  const double shifts = length(variable_shifts, row_shifts);
  const double size = length(weights.x) * (length(change.x) + shifts) + length(by_variable, by_row) * shifts;
  const double gap = dot(weights.x, change.x) - dot(by_variable, variable_shifts) - dot(by_row, row_shifts);
  require(!(std::abs(gap) > kAgreement * size + 1 / kModerate), "a sensitivity and its transpose agree");
}

}  // namespace fuzz
