// Sparse linear fits whose covariance has a closed form.
#include <numeric>

#include "reference.hpp"
#include "support/simulated.hpp"

namespace {

/// The functions A x - b, with A by its entries.
struct Affine {
  struct Term {
    int32_t variable;
    double factor;
  };

  void add(const std::vector<Term>& terms, double target) {
    for (const Term& term : terms) {
      rows.push_back(size());
      columns.push_back(term.variable);
      entries.push_back(term.factor);
    }
    targets.push_back(target);
  }
  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(targets.size()); }

  static int evaluate(const double* x, double* out, void* data) {
    const auto& self = *static_cast<const Affine*>(data);
    for (int32_t i = 0; i < self.size(); ++i) out[i] = -self.targets[i];
    for (std::size_t k = 0; k < self.entries.size(); ++k) out[self.rows[k]] += self.entries[k] * x[self.columns[k]];
    return KEEL_EVAL_OK;
  }
  static int differentiate(const double* /*x*/, double* out, void* data) {
    for (const double entry : static_cast<const Affine*>(data)->entries) *out++ = entry;
    return KEEL_EVAL_OK;
  }

  std::vector<int32_t> rows;
  std::vector<int32_t> columns;
  Values entries;
  Values targets;
};

class SparseFit : public FitResults {
 public:
  SparseFit(int n, Affine residuals, Affine rows = {}, Derivatives derivatives = Derivatives::first, int base = 0)
      : residuals_(std::move(residuals)), rows_(std::move(rows)) {
    const keel_eval_fn jacobian = derivatives == Derivatives::none ? nullptr : Affine::differentiate;
    const auto set_pattern = [&](auto set, Affine given) {
      for (int32_t& row : given.rows) row += base;
      for (int32_t& column : given.columns) column += base;
      assert_ok(set(problem, static_cast<int64_t>(given.rows.size()), given.rows.data(), given.columns.data()));
    };
    assert_ok(keel_problem_create_least_squares(n, residuals_.size(), rows_.size(), &problem));
    assert_ok(keel_problem_set_index_base(problem, base));
    assert_ok(keel_problem_set_function(problem, Affine::evaluate, jacobian, &residuals_));
    set_pattern(keel_problem_set_function_pattern, residuals_);
    if (rows_.size() > 0) {
      assert_ok(keel_problem_set_constraints(problem, Affine::evaluate, jacobian, &rows_));
      set_pattern(keel_problem_set_jacobian_pattern, rows_);
    }
    assert_ok(keel_solver_create(problem, nullptr, &solver));
  }

 private:
  Affine residuals_;
  Affine rows_;
};

/// Each variable is measured as 0 and as 2. That alone gives x = 1, with J'J = 2 I.
Affine measured_twice(int n) {
  Affine residuals;
  for (int k = 0; k < 2 * n; ++k) residuals.add({{k / 2, 1}}, 2 * (k % 2));
  return residuals;
}

std::vector<Affine::Term> sum_of(int n) {
  std::vector<Affine::Term> terms(n);
  for (int j = 0; j < n; ++j) terms[j] = {j, 1};
  return terms;
}

/// Each step from one variable to the next is measured as 0 and as 2.
Affine steps_between(int n) {
  Affine residuals;
  for (int k = 2; k < 2 * n; ++k) residuals.add({{k / 2, 1}, {k / 2 - 1, -1}}, 2 * (k % 2));
  return residuals;
}

}  // namespace

TEST(repeated_entries_add_up_in_either_base) {
  const Line line;
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    for (const int base : {0, 1}) {
      Affine residuals;
      for (int t = 0; t < 8; ++t) residuals.add({{1, 3.0 * t}, {0, 0.25}, {1, -2.0 * t}, {0, 0.75}}, kHeights[t]);
      SparseFit s(2, residuals, {}, derivatives, base);
      assert_true(s.solves());
      assert_near(s.x(), {line.intercept, line.slope}, 1e-6);
      assert_close(s.errors(), {line.intercept_error, line.slope_error}, 1e-6);
      assert_close(s.covariance({base + 1}), {std::pow(line.slope_error, 2)}, 1e-6);
    }
  }
}

TEST(repeated_entries_of_a_row_add_up) {
  Affine rows;
  rows.add({{0, 3}, {1, 5}, {0, -2}, {1, -5}}, 1);
  SparseFit s(2, measured_twice(2), rows);
  assert_true(s.solves());
  assert_close(s.errors(), {0, std::sqrt(4.0 / 3 / 2)}, 1e-6);
}

// A random walk: each step adds the variance s^2 / 2, and s^2 = 2.
TEST(a_long_chain_from_an_anchor) {
  constexpr int kLength = 4000;
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    Affine residuals = steps_between(kLength);
    residuals.add({{0, 1}}, 0);
    residuals.add({{0, 1}}, 2);
    SparseFit s(kLength, residuals, {}, derivatives);
    assert_true(s.solves());
    Values expected(kLength);
    std::iota(expected.begin(), expected.end(), 1);
    assert_close(s.x(), expected, 1e-6);
    for (double& value : expected) value = std::sqrt(value);
    assert_close(s.errors(), expected, 1e-6);
    assert_close(s.covariance({2999, 9}), {3000, 10, 10, 10}, 1e-6);
  }
}

TEST(a_chain_without_an_anchor_floats) {
  constexpr int kLength = 2000;
  for (const Derivatives derivatives : kWithAndWithoutJacobian) {
    SparseFit s(kLength, steps_between(kLength), {}, derivatives);
    assert_solves_with(derivatives, s);
    assert_close(s.errors(), Values(kLength, kUndetermined), 0);
    assert_int_equal(s.integer("degrees_of_freedom"), kLength - 1);
    assert_mentions(s.diagnosis(), "and 1980 more");
  }
}

// By Sherman and Morrison, the inverse of 2 I + 1 1' is (I - 1 1' / (n + 2)) / 2. As a row, n + 2 becomes n.
TEST(a_sum_of_all_variables_as_a_residual_and_as_a_row) {
  constexpr int kCount = 3000;
  for (const bool is_row : {false, true}) {
    Affine residuals = measured_twice(kCount);
    Affine rows;
    (is_row ? rows : residuals).add(sum_of(kCount), kCount);
    SparseFit s(kCount, residuals, rows);
    assert_true(s.solves());
    assert_near(s.x(), Values(kCount, 1), 1e-6);
    const double half_variance = kCount / (kCount + 1.0);
    const double share = 1.0 / (is_row ? kCount : kCount + 2);
    assert_close(s.errors(), Values(kCount, std::sqrt(half_variance * (1 - share))), 1e-7);
    assert_close({s.covariance({5, 2500})[1]}, {-half_variance * share}, 1e-5);
    assert_int_equal(s.integer("degrees_of_freedom"), kCount + 1);
  }
}

// The last two variables occur only as 0.3 x + 0.7 y.
TEST(a_long_residual_hides_no_dependence) {
  constexpr int kCount = 1000;
  Affine residuals = measured_twice(kCount);
  for (int k = 1; k <= 3; ++k) {
    std::vector<Affine::Term> terms = sum_of(kCount);
    for (Affine::Term& term : terms) term.factor = std::sin(k * term.variable + 1);
    terms.insert(terms.begin() + 100 * k, {{kCount, 0.3 * k}, {kCount + 1, 0.7 * k}});
    residuals.add(terms, k);
  }
  SparseFit s(kCount + 2, residuals);
  assert_true(s.solves());
  const Values errors = s.errors();
  for (int j = 0; j < kCount + 2; ++j) assert_int_equal(std::isinf(errors[j]), j >= kCount);
  assert_int_equal(s.integer("degrees_of_freedom"), kCount + 2);
}

// Only x0 is measured, and x_j = x_{j-1} + x0.
TEST(a_chain_of_rows_carries_an_error_along) {
  constexpr int kLength = 1000;
  Affine rows;
  for (int j = 1; j < kLength; ++j) rows.add({{j, 1}, {j - 1, -1}, {0, -1}}, 0);
  SparseFit s(kLength, measured_twice(1), rows);
  assert_true(s.solves());
  Values expected(kLength);
  std::iota(expected.begin(), expected.end(), 1);
  assert_close(s.errors(), expected, 1e-5);
}
