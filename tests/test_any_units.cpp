// A change of units, or a constant in the objective, changes neither the status nor the answer.
#include <algorithm>
#include <numeric>

#include "support/simulated.hpp"
#include "systems/function_session.hpp"

namespace {

constexpr unsigned kSeeds = 100;
/// Each solution is regular and near 1 in its own variables, so six digits are due in any units.
constexpr double kSameAnswer = 1e-6;

/// The first few, and some later ones that are hard.
std::vector<unsigned> seeds() {
  std::vector<unsigned> result(kSeeds);
  std::iota(result.begin(), result.end(), 0);
  result.insert(result.end(), {141, 352, 689, 806, 903, 924, 1265, 1341, 1401, 1470, 1917, 2089, 2536, 2969});
  return result;
}

Jet dot(const Values& weights, const Jets& v) {
  Jet sum;
  for (std::size_t j = 0; j < v.size(); ++j) sum = sum + weights[j] * v[j];
  return sum;
}

/// A strongly convex program that is built around a point and multipliers that meet the optimality conditions. So that
/// point is its only solution. Its own variables u are near 1, and the user's are x = unit * u.
class Generated {
 public:
  explicit Generated(unsigned seed) : draws_(seed), n_(1 + draws_.below(5)), slopes_(n_) {
    solution_ = draw(0.5, 2);
    for (double& value : solution_) value *= draws_.below(3) == 0 ? -1 : 1;
    curvatures_ = draw(0.5, 2);
    coupling_ = draw(-1, 1);
    start_ = seed % 2 == 0 ? Values(n_) : draw(-3, 3);
    lower_.assign(n_, -kInf);
    upper_.assign(n_, kInf);
    int freedom = n_;
    for (int i = seed / 2 % 2 == 0 ? 0 : 1 + draws_.below(2); i > 0; --i) add_row(freedom);
    for (int j = 0; seed / 4 % 2 == 1 && j < n_; ++j) add_bounds(j, freedom);
    units_.assign(n_, 1);
  }

  void change_units() {
    for (double& unit : units_) unit = draws_.power_of_ten(-8, 8);
    weight_ = draws_.power_of_ten(-8, 8);
  }
  void add_constant(int most_digits) {
    constant_ = (draws_.below(2) == 0 ? 1 : -1) * draws_.power_of_ten(1, most_digits);
  }

  [[nodiscard]] Program program() const {
    Program result{.start = to_user(start_),
                   .objective = [this](const Jets& x) { return weight_ * (objective(offsets(x)) + constant_); },
                   .lower = to_user(lower_),
                   .upper = to_user(upper_)};
    if (rows_.empty()) return result;
    result.rows = [this](const Jets& x) { return rows(offsets(x)); };
    for (const Row& row : rows_) result.row_lower.push_back(row.is_equality ? 0 : -kInf);
    result.row_upper.assign(rows_.size(), 0);
    return result;
  }

  /// Strongly monotone, and so with one root, which is the solution. It has no use for the rows.
  [[nodiscard]] Statement system() const {
    return {.start = to_user(start_), .function = [this](const Jets& x) { return field(offsets(x)); }};
  }

  /// The same field with the slopes of the active bounds. Only for a problem without rows.
  [[nodiscard]] Statement variational() const {
    const auto function = [this](const Jets& x) {
      Jets result = field(offsets(x));
      for (int j = 0; j < n_; ++j) result[j] = weight_ / units_[j] * (result[j] + slopes_[j]);
      return result;
    };
    return {.start = to_user(start_), .function = function, .lower = to_user(lower_), .upper = to_user(upper_)};
  }

  /// Whether the rounding of the variational problem's F is above the tolerance, which is absolute for a large one.
  [[nodiscard]] bool has_huge_field() const { return weight_ / std::ranges::min(units_) > 1e6; }
  [[nodiscard]] bool has_rows() const { return !rows_.empty(); }

  [[nodiscard]] double distance(const Values& x) const {
    double largest = 0;
    for (const Jet& offset : offsets(constants(x.data(), n_))) largest = std::max(largest, std::abs(offset.value));
    return largest;
  }

 private:
  struct Row {
    Values normal;
    bool is_equality;  ///< Then it is linear. An inequality is convex.
    double slack;
  };

  Values draw(double low, double high) {
    Values values(n_);
    for (double& value : values) value = draws_.between(low, high);
    return values;
  }

  /// Active rows and bounds use up the `freedom`, so that they do not outnumber the variables.
  bool draws_active(int& freedom) {
    const bool active = freedom > 0 && draws_.below(3) > 0;
    freedom -= active ? 1 : 0;
    return active;
  }

  void add_row(int& freedom) {
    const bool active = draws_active(freedom);
    Row row{draw(0.3, 1), active && draws_.below(2) == 0, active ? 0.0 : 1.0};
    for (double& entry : row.normal) entry *= draws_.below(2) == 0 ? -1 : 1;
    const double multiplier = active ? draws_.between(0.5, 2) : 0;
    for (int j = 0; j < n_; ++j) slopes_[j] -= multiplier * row.normal[j];
    rows_.push_back(std::move(row));
  }

  void add_bounds(int j, int& freedom) {
    const bool active = draws_.below(2) == 0 && draws_active(freedom);
    lower_[j] = solution_[j] - (active ? 0 : draws_.between(1, 4));
    if (draws_.below(2) == 0) upper_[j] = solution_[j] + draws_.between(1, 4);
    if (active) slopes_[j] += draws_.between(0.5, 2);
  }

  [[nodiscard]] Values to_user(Values u) const {
    for (int j = 0; j < n_; ++j) u[j] *= std::abs(u[j]) < kInf ? units_[j] : 1;
    return u;
  }

  [[nodiscard]] Jets offsets(Jets x) const {
    for (int j = 0; j < n_; ++j) x[j] = x[j] / units_[j] - solution_[j];
    return x;
  }

  [[nodiscard]] Jet objective(const Jets& d) const {
    Jet sum = dot(slopes_, d) + square(dot(coupling_, d));
    for (int j = 0; j < n_; ++j) sum = sum + curvatures_[j] * square(d[j]) + 0.1 * square(square(d[j]));
    return sum;
  }

  [[nodiscard]] Jets rows(const Jets& d) const {
    Jets result;
    for (const Row& row : rows_) {
      result.push_back(dot(row.normal, d) - row.slack);
      for (int j = 0; !row.is_equality && j < n_; ++j) result.back() = result.back() + 0.1 * square(d[j]);
    }
    return result;
  }

  [[nodiscard]] Jets field(const Jets& d) const {
    Jets result(n_);
    for (int j = 0; j < n_; ++j)
      result[j] = curvatures_[j] * d[j] + 0.1 * d[j] * square(d[j]) + d[(j + 1) % n_] - d[(j + n_ - 1) % n_];
    return result;
  }

  Draws draws_;
  int n_;
  Values slopes_;  ///< Of the objective at the solution.
  Values solution_;
  Values curvatures_;
  Values coupling_;
  Values start_;
  Values lower_;
  Values upper_;
  std::vector<Row> rows_;
  Values units_;
  double weight_ = 1;
  double constant_ = 0;
};

/// Reports a wrong ending, and returns 1 for it, so that one run shows all the seeds that fail.
int count_wrong(unsigned seed, const Generated& problem, const Session& session, bool may_accept = false,
                double tolerance = kSameAnswer) {
  const keel_status status = session.solve();
  const double distance = problem.distance(session.x());
  if ((status == KEEL_SOLVED || (may_accept && status == KEEL_ACCEPTABLE)) && distance <= tolerance) return 0;
  print_error("seed %u: %s at a distance of %.1e: %s\n", seed, keel_status_name(status), distance,
              session.message().c_str());
  return 1;
}

enum class Change { nothing, units, constant, both };

// Values of 1e6 round by 1e-10, which hides a move of 1e-5 from the minimum. Differences may then end acceptable.
void expect_same_programs(Change change, Derivatives derivatives) {
  const bool differenced = derivatives == Derivatives::none;
  const bool has_constant = change == Change::constant || change == Change::both;
  const bool is_blurred = differenced && has_constant;
  int wrong = 0;
  for (const unsigned seed : seeds()) {
    Generated problem(seed);
    if (change == Change::units || change == Change::both) problem.change_units();
    if (has_constant) problem.add_constant(differenced ? 6 : 10);
    wrong += count_wrong(seed, problem, DenseSession(problem.program(), nullptr, {}, derivatives), is_blurred,
                         is_blurred ? 1e-5 : kSameAnswer);
  }
  assert_int_equal(wrong, 0);
}

void expect_same_functions(Kind kind, Derivatives derivatives) {
  int wrong = 0;
  for (const unsigned seed : seeds()) {
    Generated problem(seed);
    if (kind == Kind::variational && problem.has_rows()) continue;
    problem.change_units();
    const Statement statement = kind == Kind::system ? problem.system() : problem.variational();
    wrong += count_wrong(seed, problem, FunctionSession(kind, statement, {}, derivatives),
                         kind == Kind::variational && problem.has_huge_field());
  }
  assert_int_equal(wrong, 0);
}

}  // namespace

TEST(programs_are_solved_in_their_own_units) {
  for (const Derivatives derivatives : kAllDerivatives) expect_same_programs(Change::nothing, derivatives);
}

TEST(units_change_nothing_with_hessians) { expect_same_programs(Change::units, Derivatives::second); }
TEST(units_change_nothing_with_gradients) { expect_same_programs(Change::units, Derivatives::first); }
TEST(units_change_nothing_with_differences) { expect_same_programs(Change::units, Derivatives::none); }

TEST(a_constant_changes_nothing_with_hessians) { expect_same_programs(Change::constant, Derivatives::second); }
TEST(a_constant_changes_nothing_with_gradients) { expect_same_programs(Change::constant, Derivatives::first); }
TEST(a_constant_keeps_the_answer_with_differences) { expect_same_programs(Change::constant, Derivatives::none); }

TEST(both_change_nothing_with_hessians) { expect_same_programs(Change::both, Derivatives::second); }
TEST(both_change_nothing_with_gradients) { expect_same_programs(Change::both, Derivatives::first); }
TEST(both_keep_the_answer_with_differences) { expect_same_programs(Change::both, Derivatives::none); }

TEST(units_do_not_change_a_root) { expect_same_functions(Kind::system, Derivatives::first); }
TEST(units_do_not_change_a_root_with_differences) { expect_same_functions(Kind::system, Derivatives::none); }
TEST(units_do_not_change_an_equilibrium) { expect_same_functions(Kind::variational, Derivatives::first); }
TEST(units_do_not_change_an_equilibrium_with_differences) {
  expect_same_functions(Kind::variational, Derivatives::none);
}
