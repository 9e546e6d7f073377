#include "support/units.hpp"

#include <algorithm>

#include "support/solver.hpp"

namespace fuzz {
namespace {

/// What a gain of 1e-8 in the objective leaves open of a variable, if sizes are found to within a factor of 100.
constexpr double kSameAnswer = 1e-3;

double between(Input& input, double low, double high) { return low + (high - low) * input.byte() / 255; }
double sign(Input& input) { return input.pick({1.0, -1.0}); }
double power_of_ten(Input& input, int most) {
  const double direction = sign(input);
  return std::pow(10.0, direction * input.below(most + 1));
}

/// A strongly convex program of polynomials, built around a point and multipliers that meet the optimality conditions.
class Known {
 public:
  explicit Known(Input& input) : statement(read_shape(input)), freedom_(statement.n) {
    const bool from_zero = input.one_in(2);
    for (int j = 0; j < statement.n; ++j) {
      solution.push_back(between(input, 0.5, 2));
      solution.back() *= sign(input);
      start.push_back(from_zero ? 0 : between(input, -3, 3));
    }
    statement.objective.constants = {0};
    statement.rows.constants.assign(statement.m, 0);
    for (int j = 0; j < statement.n; ++j) add_curvature(input, j);
    for (const Entry& entry : statement.objective.jacobian(solution.data())) add_slope(entry.column, -entry.value);
    for (int i = 0; i < statement.m; ++i) add_row(input, i);
    for (int j = 0; j < statement.n; ++j) add_bounds(input, j);
  }

  /// Each variable is multiplied by its unit, and the objective, with the constant added, by the weight.
  void change(const Values& units, double weight, double constant) {
    for (Formula* formula : {&statement.objective, &statement.rows}) {
      for (Term& term : formula->terms) {
        term.coefficient /= std::pow(units[term.variable], degree(term.curve));
        if (term.factor != kNoFactor) term.coefficient /= units[term.factor];
      }
    }
    for (Term& term : statement.objective.terms) term.coefficient *= weight;
    statement.objective.constants = {weight * constant};
    Bounds& bounds = statement.variable_bounds;
    for (Values* values : {&solution, &start, &bounds.lower, &bounds.upper})
      std::transform(values->begin(), values->end(), units.begin(), values->begin(), std::multiplies<>());
  }

  Statement statement;
  Values solution;
  Values start;

 private:
  static Statement read_shape(Input& input) {
    const int n = 1 + input.below(5);
    return {Kind::program, n, input.below(3)};
  }

  static int degree(Curve curve) { return curve == Curve::cube ? 3 : curve == Curve::square ? 2 : 1; }

  void add_slope(int j, double slope) { statement.objective.terms.push_back({0, j, slope}); }

  // The Hessian is diagonally dominant.
  void add_curvature(Input& input, int j) {
    std::vector<Term>& terms = statement.objective.terms;
    terms.push_back({0, j, between(input, 1, 3), Curve::square});
    terms.push_back({0, j, input.pick({0.0, 0.1}), Curve::cube, j});
    if (j > 0) terms.push_back({0, j, between(input, -0.5, 0.5), Curve::line, j - 1});
  }

  /// 0 for a row or bound that is not active. Active ones do not outnumber the variables.
  double read_multiplier(Input& input) {
    if (freedom_ == 0 || input.one_in(3)) return 0;
    --freedom_;
    return between(input, 0.5, 2);
  }

  // A linear equality, or a convex inequality. Its slopes at the solution are all positive, so that the rows and the
  // bounds below leave an interior.
  void add_row(Input& input, int i) {
    const double multiplier = read_multiplier(input);
    const bool is_equality = multiplier > 0 && i == 0 && input.one_in(2);
    for (int j = 0; j < statement.n; ++j) {
      const double slope = j == i ? 2 : between(input, 0.3, 1);
      const double bend = is_equality ? 0 : 0.1;
      statement.rows.terms.push_back({i, j, slope - 2 * bend * solution[j]});
      if (bend > 0) statement.rows.terms.push_back({i, j, bend, Curve::square});
      add_slope(j, -multiplier * slope);
    }
    statement.row_bounds.upper[i] = statement.rows.values(solution.data())[i] + (multiplier > 0 ? 0 : 1);
    statement.row_bounds.lower[i] = is_equality ? statement.row_bounds.upper[i] : -kInfinity;
  }

  void add_bounds(Input& input, int j) {
    if (!input.one_in(2)) return;
    const double multiplier = read_multiplier(input);
    statement.variable_bounds.upper[j] = solution[j] + (multiplier > 0 ? 0 : between(input, 1, 4));
    if (input.one_in(2)) statement.variable_bounds.lower[j] = solution[j] - between(input, 1, 4);
    add_slope(j, -multiplier);
  }

  int freedom_;
};

/// `orders` of derivatives are given. Without any, rounding may hide the last digits of a small variable.
void require_solution(const Known& known, const Values& units, int orders) {
  const Statement& s = known.statement;
  Problem problem(s);
  problem.set_callbacks(orders > 0, orders > 0, orders > 1);
  problem.state_bounds();
  Solver solver(problem);
  solver.set_start({known.start, {}, {}});
  const keel_status status = solver.solve();
  require(status == KEEL_SOLVED || (orders == 0 && status == KEEL_ACCEPTABLE),
          "a strongly convex program is solved in any units", solver.message());
  const Values x = solver.point().x;
  for (int j = 0; j < s.n; ++j) {
    require(std::abs(x[j] - known.solution[j]) <= kSameAnswer * units[j], "the answer is the same in any units",
            solver.message());
  }
}

}  // namespace

// Differences of values that have been rounded to the constant's last place may honestly end acceptable.
void solve_in_two_units(Input& input) {
  const int orders = input.pick({2, 1, 0});
  Known known(input);
  Values units(known.statement.n, 1);
  require_solution(known, units, orders);

  for (double& unit : units) unit = power_of_ten(input, 8);
  const double weight = power_of_ten(input, 8);
  double constant = input.one_in(2) ? sign(input) : 0;
  constant *= std::pow(10.0, input.below(orders > 0 ? 11 : 7));
  known.change(units, weight, constant);
  require_solution(known, units, orders);
}

}  // namespace fuzz
