#include "solver/sensitivity.hpp"

namespace keel {
namespace {

// What counts as zero beside the terms of a right-hand side: this share of them, or this many times the matrix's error.
constexpr double kNegligible = 1e-6;
constexpr double kClearOfErrors = 100;

constexpr int kMostNames = 4;
constexpr double kNamedShare = 0.1;  // Of the largest residual.

[[noreturn]] void refuse(const std::string& message) { throw InputError(InputError::Kind::wrong_state, message); }

void require_in_range(const Vector& a, const Vector& b) {
  if (!a.allFinite() || !b.allFinite())
    throw InputError(InputError::Kind::invalid_value, "a shift or weight is too large for the problem's units");
}

/// Divides by the largest entry and returns it, so that no input is so large or small that its square is out of range.
double normalize(Vector& a, Vector& b) {
  require_in_range(a, b);
  const double size = std::max(max_norm(a), max_norm(b));
  if (size == 0) return 1;
  a /= size;
  b /= size;
  return size;
}

}  // namespace

void check_has_sensitivity(const Problem& problem, Status status, bool at_kink) {
  if (status != Status::solved && status != Status::acceptable)
    refuse(concat("sensitivities need a solution, but the solve ended with the status \"", status_name(status), "\""));
  if (at_kink) refuse("the solution lies at a kink, where it has no sensitivities");
  if (!problem.pairs.empty())
    refuse("a program with complementarity has no sensitivities: state the branch of its solution by bounds instead");
  if (problem.domain.kind != Domain::Kind::box) refuse("a system has sensitivities only if its set is a box");
}

Sensitivity::Sensitivity(const Problem& problem, Formulation& formulation, const Assessment& solution,
                         const LinearSetup& setup)
    : naming_(problem.naming),
      sense_(problem.maximize ? -1 : 1),
      matrix_(linearize(problem, formulation, solution)),
      system_(matrix_, setup) {}

// With u = (dx, dy), the first n entries of K u are -dz, and the others are the changes of the rows.
Point Sensitivity::change(const Shifts& shifts) {
  check_isolated();
  const Index n = matrix_.n;
  Vector of_variables = joined(shifts.variables, {}).cwiseQuotient(matrix_.unknown_units);
  Vector of_rows = joined({}, shifts.rows).cwiseQuotient(matrix_.equation_units);
  const double scale = normalize(of_variables, of_rows);
  Vector u = of_variables;
  for (Index j = 0; j < n; ++j) {
    if (!matrix_.is_active(j)) u[j] = 0;
  }
  for (const auto [i, j] : matrix_.missing) {
    const bool matters = matrix_.is_equation(i) || matrix_.activity[i] == SensitivityMatrix::Activity::in_doubt;
    if (matters && u[j] != 0) refuse_fixed(j, "it cannot be shifted");
  }

  const double size = size_of_terms(of_rows, u, false);
  const auto [values, residual] = system_.solve(of_rows - matrix_.times(u, false), false);
  check_residual(residual, size, false);
  u += values;
  const Vector image = matrix_.times(u, false);
  check_doubts(joined(u.head(n), image.tail(matrix_.m)) - of_variables - of_rows,
               std::max(size, max_norm(values.head(n))), "these shifts would move it");

  Point result{scale * u.cwiseProduct(matrix_.unknown_units).head(n),
               sense_ * scale * u.cwiseProduct(matrix_.unknown_units).tail(matrix_.m), Vector::Zero(n)};
  for (Index j = 0; j < n; ++j) {
    if (!matrix_.is_active(j)) continue;
    result.x[j] = shifts.variables.size() > 0 ? shifts.variables[j] : 0;
    if (matrix_.has_multipliers) result.z[j] = -sense_ * scale * image[j] * matrix_.equation_units[j];
  }
  require_in_range(result.x, result.y);
  for (const auto [i, j] : matrix_.missing) {
    if (i < n && matrix_.is_active(i) && u[j] != 0) result.z[i] = std::numeric_limits<double>::quiet_NaN();
  }
  return result;
}

// The adjoint v has the weights of dz where a bound holds a variable, and makes w - K'v vanish for the unknowns.
Sensitivity::Shifts Sensitivity::gradient(const Point& weights, bool of_variables) {
  check_isolated();
  const Index n = matrix_.n;
  const double of_multipliers = matrix_.has_multipliers ? sense_ : 0;
  Vector w = joined(weights.x, of_multipliers * weights.y).cwiseProduct(matrix_.unknown_units);
  Vector of_z = joined(of_multipliers * weights.z, {}).cwiseProduct(matrix_.equation_units);
  const double scale = normalize(w, of_z);
  Vector v = of_z;
  for (Index j = 0; j < n; ++j) {
    if (!matrix_.is_active(j)) v[j] = 0;
  }
  for (const auto [i, j] : matrix_.missing) {
    if (v[i] != 0 && (j >= n || !matrix_.is_active(j))) refuse_fixed(i, "its entry of z_weights must be 0");
  }

  const double size = size_of_terms(w, v, true);
  const auto [values, residual] = system_.solve(w - matrix_.times(v, true), true);
  check_residual(residual, size, true);
  v += values;
  for (const auto [i, j] : matrix_.missing) {
    if (of_variables && v[i] != 0 && j < n && matrix_.is_active(j)) refuse_fixed(j, "variable_gradient must be NULL");
  }
  // A bound in doubt matters if the weighted sum would change with its multiplier. A system has none, and there
  // it matters if its variable has a weight or is in an equation that the sum depends on.
  const Vector rest = w - matrix_.times(v, true);
  Vector effects = joined(of_z.head(n) - v.head(n), rest.tail(matrix_.m));
  if (!matrix_.has_multipliers) {
    effects = w.cwiseAbs();
    add_transposed_product(matrix_.pattern, matrix_.values.cwiseAbs(), v.cwiseAbs(), effects);
  }
  check_doubts(effects, std::max(size, max_norm(values.head(n))), "that matters to these weights");

  Shifts result{Vector::Zero(n), scale * v.cwiseQuotient(matrix_.equation_units).tail(matrix_.m)};
  for (Index j = 0; j < n; ++j) {
    if (matrix_.is_active(j)) result.variables[j] = scale * rest[j] / matrix_.unknown_units[j];
  }
  require_in_range(result.variables, result.rows);
  return result;
}

Vector Sensitivity::joined(const Vector& of_variables, const Vector& of_rows) const {
  Vector both = Vector::Zero(matrix_.size());
  both.head(of_variables.size()) = of_variables;
  both.tail(of_rows.size()) = of_rows;
  return both;
}

std::string Sensitivity::name(Index k) const {
  return k < matrix_.n ? naming_.variable(k) : naming_.row(k - matrix_.n);
}

double Sensitivity::tolerance() const { return std::max(kNegligible, kClearOfErrors * matrix_.accuracy); }

double Sensitivity::size_of_terms(const Vector& b, const Vector& known, bool transposed) const {
  Vector terms = b.cwiseAbs();
  (transposed ? add_transposed_product : add_product)(matrix_.pattern, matrix_.values.cwiseAbs(), known.cwiseAbs(),
                                                      terms);
  double size = 0;
  for (Index k = 0; k < matrix_.size(); ++k) {
    if (transposed ? matrix_.is_unknown(k) : matrix_.is_equation(k)) size = std::max(size, terms[k]);
  }
  return size;
}

void Sensitivity::check_isolated() const {
  if (const std::optional<Index> j = system_.undetermined_variable()) {
    refuse(concat("the solution is not isolated, as far as its accuracy shows: the derivatives there do not determine ",
                  name(*j), "; fix that variable, or add a row that determines it"));
  }
}

void Sensitivity::check_residual(const Vector& residual, double size, bool transposed) const {
  if (max_norm(residual) <= tolerance() * size) return;
  const double largest = max_norm(residual.tail(matrix_.m));
  if (!(largest > tolerance() * size)) refuse("the derivatives at the solution are too ill-conditioned to solve with");
  std::string names;
  int count = 0;
  for (Index k = matrix_.n; k < matrix_.size(); ++k) {
    if (std::abs(residual[k]) >= kNamedShare * largest && ++count <= kMostNames)
      names += concat(count > 1 ? ", " : "", name(k));
  }
  if (count > kMostNames) names += concat(" and ", count - kMostNames, " more");
  refuse(transposed ? concat("the weights fall on multipliers that are not unique, because of dependent rows: ", names)
                    : concat("the shifts contradict dependent rows: ", names,
                             "; rows and active bounds that depend on each other must move together"));
}

void Sensitivity::check_doubts(const Vector& effects, double size, std::string_view consequence) const {
  for (Index k = 0; k < matrix_.size(); ++k) {
    if (matrix_.activity[k] != SensitivityMatrix::Activity::in_doubt || std::abs(effects[k]) <= tolerance() * size)
      continue;
    refuse(concat("it is in doubt whether the bound of ", name(k), " is active, and ", consequence,
                  ": it is at that bound with next to no multiplier; remove the bound, or make it an equality"));
  }
}

void Sensitivity::refuse_fixed(Index j, std::string_view request) const {
  refuse(concat(name(j), " is fixed, so differences cannot give the derivatives in it, and ", request,
                ": supply derivatives, or free the variable and state the parameter by a row"));
}

}  // namespace keel
