#include "support/verify.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "support/callbacks.hpp"

namespace fuzz {
namespace {

/// Keel adds the same terms in another order.
constexpr double kRounding = 64 * std::numeric_limits<double>::epsilon();
constexpr double kSetRounding = 1e-9;
constexpr double kLargestSize = 0x1p150;
constexpr double kShareOfValue = 1e-2;   // A variable reaches at least this share of its value.
constexpr double kLeastResidual = 1e-3;  // A fit's residuals count as at least this share of their terms,
constexpr double kLeastLength = 1e-150;  // and as long enough to have a square.
constexpr double kLongestMove = 100;     // Times the size of a fit's variable whose column has faded.

double largest(const Values& values) {
  double size = 0;
  for (const double value : values) size = std::max(size, std::abs(value));
  return size;
}

/// By Cholesky's factorization of the matrix, a little shifted.
bool is_in_spectrahedron(const Values& x, int order) {
  std::vector<Values> a(order, Values(order));
  double trace = 0;
  for (int j = 0, k = 0; j < order; ++j) {
    trace += x[k];
    a[j][j] = x[k++] + kSetRounding;
    for (int i = j + 1; i < order; ++i) a[i][j] = x[k++] / std::numbers::sqrt2;
  }
  for (int k = 0; k < order; ++k) {
    if (!(a[k][k] > 0)) return false;
    for (int i = k + 1; i < order; ++i) {
      for (int j = k + 1; j <= i; ++j) a[i][j] -= a[i][k] * a[j][k] / a[k][k];
    }
  }
  return std::abs(trace - 1) <= kSetRounding;
}

bool is_in_set(const Statement& s, const Values& x) {
  const double slack = kSetRounding * (s.set_size + largest(s.center)) + std::numeric_limits<double>::min();
  switch (s.set) {
    case Set::box:
      return true;
    case Set::ball: {
      long double distance = 0;
      for (int j = 0; j < s.n; ++j)
        distance = std::hypot(distance, static_cast<long double>(x[j]) - (s.center.empty() ? 0 : s.center[j]));
      return distance - slack <= s.set_size;
    }
    case Set::simplex:
      return *std::min_element(x.begin(), x.end()) >= -slack &&
             std::abs(std::accumulate(x.begin(), x.end(), -s.set_size)) <= slack;
    case Set::spectrahedron:
      return is_in_spectrahedron(x, static_cast<int>(s.set_size));
    default:
      return largest(x) <= 1 + kSetRounding;
  }
}

/// The size that a variable may have in the test of a solution.
struct Range {
  void include(double length) {
    if (!std::isnormal(length)) return;
    least = std::min(least, std::abs(length) / 2);  // Sizes are rounded to powers of two.
    most = std::max(most, std::abs(length) * 2);
  }

  double least = 1;
  double most = 1;
};

/// The loosest units that Keel may have tested in. A function's size that it finds is never above 1.
struct Units {
  double objective = 1;
  Values rows;
  std::vector<Range> variables;
};

/// Each function's value or distance from its bounds, and its terms, give a length to each of its variables.
void include_moves(const Entries& slopes, std::vector<Range> references, std::vector<Range>& sizes) {
  for (int wave = 0; wave < 2; ++wave) {
    for (const auto [i, j, slope] : slopes) {
      sizes[j].include(references[i].least / slope);
      sizes[j].include(references[i].most / slope);
    }
    for (const auto [i, j, slope] : slopes) references[i].include(slope * sizes[j].least);
  }
}

/// The sum of the entries at each place.
Entries summed(Entries entries) {
  Entries sums;
  std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return std::pair(entry.row, entry.column); });
  for (const Entry& entry : entries) {
    if (sums.empty() || sums.back().row != entry.row || sums.back().column != entry.column)
      sums.push_back({entry.row, entry.column, 0});
    sums.back().value += entry.value;
  }
  return sums;
}

/// From the lengths that the problem shows at its start: the values, the bounds, and the moves that change a function.
std::vector<Range> plausible_sizes(const Statement& s, Values x) {
  std::vector<Range> sizes(s.n);
  x.resize(s.n);
  for (int j = 0; j < s.n; ++j) {
    const double lower = s.variable_bounds.lower[j];
    const double upper = s.variable_bounds.upper[j];
    x[j] = std::clamp(x[j], lower, upper);
    for (const double length : {x[j], lower, upper, upper - lower}) sizes[j].include(length);
  }
  std::vector<Range> references(s.m);
  const Values rows = s.rows.values(x.data());
  for (int i = 0; i < s.m; ++i) {
    for (const double bound : {s.row_bounds.lower[i], s.row_bounds.upper[i]})
      references[i].include(std::max(std::abs(bound), std::abs(rows[i] - bound)));
  }
  Entries slopes = summed(s.rows.jacobian(x.data()));
  const Formula& other = s.kind == Kind::program ? s.objective : s.function;
  for (const double value : other.values(x.data())) references.emplace_back().include(value);
  Values gradient(s.n);
  for (const auto [i, j, slope] : summed(other.jacobian(x.data()))) {
    slopes.push_back({s.m + i, j, slope});
    gradient[j] = slope;
  }
  for (const double weight : {1.0, 0.0}) {
    for (const auto [i, j, curvature] : summed(s.hessian(x.data(), weight, Values(s.m, 1 - weight).data()))) {
      if (i != j) continue;
      sizes[j].include(1 / std::sqrt(std::abs(curvature)));
      if (weight > 0) references.back().include(gradient[j] * gradient[j] / curvature);
    }
  }
  include_moves(slopes, references, sizes);
  return sizes;
}

Units loosest_units(const Statement& s, const Values& x, const Conditions& conditions) {
  Units units{1, Values(s.m, 1), std::vector<Range>(s.n)};
  if (!conditions.scaling) return units;
  const auto kept = [](double size) { return std::clamp(size, 1 / kLargestSize, kLargestSize); };
  if (s.objective_size > 0) units.objective = kept(s.objective_size);
  for (int i = 0; i < s.m; ++i) units.rows[i] = s.row_sizes[i] > 0 ? kept(s.row_sizes[i]) : 1;
  if (s.kind == Kind::system) return units;
  units.variables = plausible_sizes(s, conditions.start);
  for (int j = 0; j < s.n; ++j) {
    if (std::abs(x[j]) < 1) units.variables[j].include(x[j]);  // Finer units may be taken from the answer.
    const double size = kept(s.variable_sizes[j]);
    if (s.variable_sizes[j] > 0) units.variables[j] = {size / 2, size * 2};
  }
  return units;
}

void verify_feasibility(const Statement& s, const Values& x, const Values& rows, const Units& units, double tolerance) {
  require(is_in_set(s, x), "a solved point is in its set");
  require(s.m == 0 || !always_fails_at(s, Callback::rows, x.data()), "the rows are defined at a solved point");
  for (int i = 0; i < s.m; ++i) {
    const double nearest = std::clamp(rows[i], s.row_bounds.lower[i], s.row_bounds.upper[i]);
    require(std::abs(rows[i] - nearest) <= (1 + kRounding) * tolerance * std::max(units.rows[i], std::abs(nearest)),
            "a solved point is feasible");
  }
}

/// Multipliers have the signs of a minimization.
void verify_complementarity(const Bounds& bounds, const Values& values, const Values& multipliers, double sense,
                            double allowed) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (bounds.lower[k] == bounds.upper[k]) continue;
    const bool at_upper = sense * multipliers[k] > 0;
    const double bound = at_upper ? bounds.upper[k] : bounds.lower[k];
    const double room = (at_upper ? bound - values[k] : values[k] - bound);
    const double distance = std::isfinite(bound) ? std::min(1.0, room - kRounding * std::abs(bound)) : 1;
    require(std::abs(multipliers[k]) * distance <= (1 + kRounding) * allowed,
            "at a solved point only active bounds have multipliers");
  }
}

/// How much each entry of the Lagrangian's gradient can change over a Newton step that is within the tolerance. The
/// step also changes the multipliers, by any amount, so nothing is known of a variable that is in a row.
Values change_over_short_step(const Statement& s, const Point& point, const Units& units, double tolerance) {
  Values change(s.n);
  const auto step = [&](int j) { return tolerance * std::max(units.variables[j].most, std::abs(point.x[j])); };
  for (const auto [i, j, curvature] : s.hessian(point.x.data(), 1, point.y.data())) {
    change[i] += std::abs(curvature) * step(j);
    change[j] += std::abs(curvature) * step(i);
  }
  for (const Entry& entry : s.rows.jacobian(point.x.data())) change[entry.column] = kInfinity;
  return change;
}

void verify_optimality(const Statement& s, const Point& point, const Values& rows, const Units& units,
                       const Conditions& conditions, bool by_newton_step) {
  const double* x = point.x.data();
  const double tolerance = conditions.tolerance;
  const bool is_program = s.kind == Kind::program;
  Values gradient = is_program ? Values(s.n) : s.function.values(x);
  double objective = 0;
  if (s.has_objective) {
    objective = s.objective.values(x)[0];
    require(std::isfinite(objective) && !always_fails_at(s, Callback::objective, x),
            "the objective is defined at a solved point");
    if (!s.has_gradient) return;
    for (const Entry& entry : s.objective.jacobian(x)) gradient[entry.column] += entry.value;
  }
  double steepest = 0;  // As a change of the objective.
  double widest = 1;
  for (int j = 0; j < s.n; ++j) {
    steepest = std::max(steepest, std::abs(gradient[j]) * units.variables[j].most);
    widest = std::max(widest, units.variables[j].most);
  }
  if (!by_newton_step) {
    // F has no objective's unit in common with the distances, which are measured in the variables' sizes.
    const double gap = tolerance * (is_program ? std::max(units.objective, std::min(steepest, std::abs(objective)))
                                               : std::max(units.objective, 1.0) * widest);
    verify_complementarity(s.variable_bounds, point.x, point.z, s.maximize ? -1 : 1, gap);
    verify_complementarity(s.row_bounds, rows, point.y, s.maximize ? -1 : 1, gap);
  }
  if (s.m > 0 && !s.has_jacobian) return;

  Values residual = gradient;
  Values terms(s.n);
  for (const Entry& entry : s.rows.jacobian(x)) {
    residual[entry.column] += entry.value * point.y[entry.row];
    terms[entry.column] += std::abs(entry.value * point.y[entry.row]);
  }
  const Values excused = by_newton_step ? change_over_short_step(s, point, units, tolerance) : Values(s.n);
  for (int j = 0; j < s.n; ++j) {
    const double own = terms[j] + std::abs(gradient[j]);
    const double far = is_program && conditions.scaling ? kShareOfValue * std::abs(x[j]) : 0;
    const double reach = std::max(units.variables[j].least, far);
    const double floor = is_program ? units.objective / reach : std::max(units.objective, 1.0);
    const double allowed = tolerance * std::max(floor, std::min(steepest / reach, own)) + kRounding * own + excused[j];
    require(std::abs(residual[j] + point.z[j]) <= allowed, "a solved point is stationary");
  }
}

/// The cosines of docs/fitting.md, with each length rounded the way that loosens them.
void verify_fit(const Statement& s, const Point& point, const Units& units, double tolerance) {
  const double* x = point.x.data();
  require(!always_fails_at(s, Callback::function, x), "the residuals are defined at a solved point");
  if (!s.has_function_jacobian || (s.m > 0 && !s.has_jacobian)) return;
  const Values residuals = s.function.values(x);
  std::vector<long double> gradient(s.n);
  std::vector<long double> terms(s.n);
  std::vector<long double> columns(s.n);
  const auto add = [&](int j, long double term) {
    gradient[j] += term;
    terms[j] += std::abs(term);
  };
  for (const auto [i, j, slope] : s.function.jacobian(x)) {
    add(j, s.weighted(i, slope) * s.loss.slope(s.weighted(i, residuals[i])));
    columns[j] += std::abs(s.weighted(i, slope));
  }
  for (const auto [i, j, slope] : s.rows.jacobian(x)) add(j, static_cast<long double>(slope) * point.y[i]);
  long double length = std::max<long double>(std::sqrt(2 * s.sum_of_losses(x)), kLeastLength);
  for (int j = 0; j < s.n; ++j)
    length = std::max(length, kLeastResidual * columns[j] * std::max(std::abs(x[j]), units.variables[j].most));
  for (int j = 0; j < s.n; ++j) {
    const Bounds& bounds = s.variable_bounds;
    if (bounds.lower[j] == bounds.upper[j]) continue;
    const long double faded = length / (kLongestMove * units.variables[j].least);
    const long double allowed =
        tolerance * std::max(length * std::max(columns[j], faded), terms[j]) + kRounding * terms[j] + kLeastLength;
    require(std::abs(gradient[j] + point.z[j]) <= allowed, "a solved fit is stationary");
    const double bound = point.z[j] > 0 ? bounds.upper[j] : bounds.lower[j];
    const double room = std::abs(bound - x[j]) - kRounding * std::abs(x[j]);
    require(std::abs(point.z[j]) <= allowed || std::abs(point.z[j]) * room <= 2 * tolerance * length * length,
            "in a solved fit only active bounds have multipliers");
  }
}

/// Gives each pair's row the bounds that its variable's place allows, and fixes the variable if that is a bound.
Statement on_branch(Statement s, const Values& x, const Units& units, double tolerance) {
  const Bounds bounds = s.variable_bounds;
  for (const auto [i, j, unused] : s.pairs) {
    const double near = (1 + kRounding) * tolerance * units.variables[j].most;
    const bool at_lower = x[j] - bounds.lower[j] <= near;
    const bool at_upper = bounds.upper[j] - x[j] <= near;
    s.row_bounds.lower[i] = at_upper ? -kInfinity : 0;
    s.row_bounds.upper[i] = at_lower ? kInfinity : 0;
    if (at_lower || at_upper) s.variable_bounds.lower[j] = s.variable_bounds.upper[j] = x[j];
  }
  return s;
}

}  // namespace

void verify_solution(const Statement& given, const Point& point, const Conditions& conditions,
                     std::string_view message) {
  const Values rows = given.rows.values(point.x.data());
  const Units units = loosest_units(given, point.x, conditions);
  Statement statement = on_branch(given, point.x, units, conditions.tolerance);
  verify_feasibility(statement, point.x, rows, units, conditions.tolerance);
  if (statement.kind == Kind::system) return;
  // A row that is held at zero may have a multiplier of either sign.
  for (const Entry& pair : given.pairs) statement.row_bounds.lower[pair.row] = statement.row_bounds.upper[pair.row] = 0;
  const bool by_newton_step = message.find("Newton step") != std::string_view::npos;
  if (statement.kind != Kind::fit) return verify_optimality(statement, point, rows, units, conditions, by_newton_step);
  if (!by_newton_step) verify_fit(statement, point, units, conditions.tolerance);
}

}  // namespace fuzz
