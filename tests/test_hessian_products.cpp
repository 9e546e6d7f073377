// Newton steps from products with the Hessian.
#include <numeric>

#include "support/problems.hpp"

namespace {

/// Its Hessian is known only by products.
class ProductSession : public DenseSession {
 public:
  explicit ProductSession(Program statement, const char* method = nullptr)
      : DenseSession(std::move(statement), method, {}, Derivatives::first) {
    assert_ok(keel_problem_set_hessian_product(problem, product, this));
  }

  int code = KEEL_EVAL_OK;  ///< That each product returns.

 private:
  static int product(const double* x, double weight, const double* y, const double* v, double* out, void* data) {
    const auto& self = *static_cast<ProductSession*>(data);
    const int n = static_cast<int>(self.program.start.size());
    const Jet sum = lagrangian(self.program, variables(x, n), weight, y);
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) out[i] += sum.curvature(i, j) * v[j];
    }
    return self.code;
  }
};

/// The sum of (x_j^2 - 1)^2 / 4, plus the square of the mean of x - 1, which fills the Hessian. It is 0 at x = 1, and
/// not convex where an |x_j| is below about 0.58.
class CoupledWells : public Session {
 public:
  enum class Given { products, matrix, both };

  CoupledWells(int n, Given given) : n_(n) {
    assert_ok(keel_problem_create_program(n, 0, &problem));
    assert_ok(keel_problem_set_objective(problem, objective, gradient, this));
    if (given != Given::matrix) assert_ok(keel_problem_set_hessian_product(problem, product, this));
    if (given != Given::products) assert_ok(keel_problem_set_hessian(problem, hessian, this));
    assert_ok(keel_solver_create(problem, nullptr, &solver));
    Values start(n);
    for (int j = 0; j < n; ++j) start[j] = 0.5 * std::pow(1e-2, 1.0 * j / n);
    assert_ok(keel_solver_set_start(solver, start.data(), nullptr, nullptr));
    record_log();
  }

  /// The mean moves each minimum a little from |x_j| = 1. The curvature there is about 2, so a slope bounds the error.
  void expect_minimum() const {
    const Values at = x();
    const double shared = 2 * (mean(at.data(), n_) - 1) / n_;
    for (const double entry : at) {
      assert_near(std::abs(entry), 1, 1e-2);
      assert_near(entry * (entry * entry - 1) + shared, 0, 1e-6);
    }
  }

 private:
  static int size(void* data) { return static_cast<CoupledWells*>(data)->n_; }
  static double mean(const double* x, int n) { return std::accumulate(x, x + n, 0.0) / n; }

  static int objective(const double* x, double* out, void* data) {
    *out = std::pow(mean(x, size(data)) - 1, 2);
    for (int j = 0; j < size(data); ++j) *out += std::pow(x[j] * x[j] - 1, 2) / 4;
    return KEEL_EVAL_OK;
  }

  static int gradient(const double* x, double* out, void* data) {
    const double shared = 2 * (mean(x, size(data)) - 1) / size(data);
    for (int j = 0; j < size(data); ++j) out[j] = x[j] * (x[j] * x[j] - 1) + shared;
    return KEEL_EVAL_OK;
  }

  static int product(const double* x, double weight, const double* /*y*/, const double* v, double* out, void* data) {
    const double shared = 2 * mean(v, size(data)) / size(data);
    for (int j = 0; j < size(data); ++j) out[j] = weight * ((3 * x[j] * x[j] - 1) * v[j] + shared);
    return KEEL_EVAL_OK;
  }

  static int hessian(const double* x, double weight, const double* /*y*/, double* out, void* data) {
    const int64_t n = size(data);
    std::fill_n(out, n * n, 2 * weight / static_cast<double>(n * n));
    for (int64_t j = 0; j < n; ++j) out[j * (n + 1)] += weight * (3 * x[j] * x[j] - 1);
    return KEEL_EVAL_OK;
  }

  int n_;
};

}  // namespace

TEST(published_problems_are_solved_from_products_also_with_dependent_rows) {
  std::vector<Solved> problems = hock_schittkowski();
  for (const Solved& known : {hs6(), hs7(), hs39()})
    problems.push_back({with_dependent_rows(known.program), known.objective});
  for (const char* method : kGeneralMethods) {
    for (const Solved& known : problems) {
      const ProductSession session(known.program, method);
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_near(session.real("objective"), known.objective, 1e-5 * std::max(1.0, std::abs(known.objective)));
      assert_true(session.integer("hessian_product_evaluations") > 0);
    }
  }
}

// Newton's method ends a quadratic at once, so a product that any layer had distorted would show in the count.
TEST(products_pass_through_sizes_fixed_variables_and_maximizing) {
  constexpr int kSize = 30;
  Program program{.start = Values(kSize, 0), .lower = Values(kSize, -kInf), .upper = Values(kSize, kInf)};
  program.lower[0] = program.upper[0] = program.start[0] = 1;
  program.maximize = true;
  program.objective = [](const Jets& x) {
    Jet sum = 0;
    for (int j = 1; j < kSize; ++j) sum = sum - 1e6 * square(x[j] - x[j - 1]);
    return sum;
  };
  const ProductSession session(program);
  Values sizes(kSize);
  for (int j = 0; j < kSize; ++j) sizes[j] = 2 << (j % 3);
  assert_ok(keel_problem_set_variable_scales(session.problem, sizes.data()));
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.x(), Values(kSize, 1), 1e-6);
  assert_true(session.integer("iterations") < kSize / 2);  // Gradients alone reach one more variable each step.
}

// With u the mean of x, the objective is |x - u|^2 + (u^2 - 1)^2. At 0 its Hessian has a positive diagonal, and the
// curvature is negative only along (1, ..., 1).
TEST(a_saddle_is_found_without_a_matrix) {
  constexpr int kSize = 60;
  const ProductSession session({.start = Values(kSize, 0), .objective = [](const Jets& x) {
                                  const Jet u = std::accumulate(x.begin(), x.end(), Jet(0)) / kSize;
                                  Jet sum = square(square(u) - 1);
                                  for (const Jet& entry : x) sum = sum + square(entry - u);
                                  return sum;
                                }});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), 0, 1e-10);
}

TEST(a_full_hessian_of_any_size_needs_no_matrix) {
  constexpr int kSize = 20'000;
  for (const CoupledWells::Given given : {CoupledWells::Given::products, CoupledWells::Given::both}) {
    const CoupledWells session(kSize, given);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    session.expect_minimum();
  }
}

TEST(auto_turns_to_products_where_a_costly_hessian_is_not_convex) {
  const CoupledWells costly(1500, CoupledWells::Given::matrix);
  const CoupledWells cheap(100, CoupledWells::Given::matrix);
  for (const CoupledWells* session : {&costly, &cheap}) {
    assert_int_equal(session->solve(), KEEL_SOLVED);
    session->expect_minimum();
  }
  assert_mentions(costly.log, "switching to Hessian-vector products");
  assert_int_equal(cheap.log.find("Note: "), std::string::npos);
}

TEST(products_can_come_from_the_hessian_callback) {
  const Solved known = hs71();
  const DenseSession session(known.program, nullptr, {{"hessian", "products"}});
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), known.objective, 1e-6);
  assert_true(session.integer("hessian_evaluations") > 0);
}

TEST(undefined_products_leave_quasi_newton_steps) {
  const Solved known = hs71();
  ProductSession session(known.program);
  session.code = KEEL_EVAL_UNDEFINED;
  assert_int_equal(session.solve(), KEEL_SOLVED);
  assert_near(session.real("objective"), known.objective, 1e-6);
}

TEST(a_product_can_abort) {
  ProductSession session(hs71().program);
  session.code = KEEL_EVAL_ABORT;
  assert_int_equal(session.solve(), KEEL_INTERRUPTED);
  assert_mentions(session.message(), "Hessian product");
}

TEST(products_need_second_derivatives) {
  const DenseSession session(hs71().program, nullptr, {{"hessian", "products"}}, Derivatives::first);
  assert_int_equal(session.solve(), KEEL_INVALID_PROBLEM);
  assert_mentions(session.message(), "keel_problem_set_hessian_product");
}
