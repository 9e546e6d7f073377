// The derivatives of the exact penalty function against differences of its values.
#include "globalization/exact_penalty.hpp"
#include "lagrange/quadratic.hpp"

namespace keel {
namespace {

class QuadraticModel final : public Model {
 public:
  explicit QuadraticModel(Quadratic quadratic) : quadratic_(std::move(quadratic)) {
    shape_.n = quadratic_.n();
    shape_.m = quadratic_.m();
    shape_.jacobian = dense_pattern(shape_.m, shape_.n);
    shape_.hessian = dense_lower_pattern(shape_.n);
    shape_.rows.lower = shape_.rows.upper = Vector::Constant(shape_.m, 7);
  }

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override {
    value = quadratic_.objective.value(x.data());
    return true;
  }
  bool gradient(In x, Out values) override {
    for (Index j = 0; j < shape_.n; ++j) values[j] = quadratic_.objective.slope(x.data(), j);
    return true;
  }
  bool constraints(In x, Out values) override {
    for (Index i = 0; i < shape_.m; ++i) values[i] = quadratic_.rows[i].value(x.data());
    return true;
  }
  bool jacobian(In x, Out values) override {
    quadratic_.jacobian(x.data(), values.data());
    return true;
  }
  bool hessian(In /*x*/, double weight, In y, Hessian& out) override {
    Values full(shape_.n * shape_.n);
    quadratic_.hessian(weight, y.data(), full.data());
    out.values.resize(entry_count(shape_.hessian));
    double* next = out.values.data();
    for (const auto [i, j] : shape_.hessian) *next++ = full[i + j * shape_.n];
    return true;
  }

 private:
  Quadratic quadratic_;
  Shape shape_;
};

TEST(gradient_and_slopes_agree_with_differences) {
  Generator generator(4);
  for (int run = 0; run < 20; ++run) {
    const Quadratic quadratic = generator.problem({6, 1 + run % 5, run % 5 / 2});
    QuadraticModel model(quadratic);
    const LagrangeSystem system(model);
    // Small weights, so that no term hides the Lagrangian.
    const ExactPenalty penalty{0.01 * (1 + run), 0.1 / (1 + run)};
    const Values w = generator.point_near(Values(quadratic.solution.size()), 1);
    LagrangePoint at;
    at.w = Eigen::Map<const Vector>(w.data(), index_count(w));
    assert_true(system.evaluate(at) && system.evaluate_hessian(at));
    const Vector gradient = penalty.gradient(system, at);
    const double tolerance = 1e-7 * max_norm(gradient);
    for (Index k = 0; k < index_count(w); ++k) {
      constexpr double kH = 1e-5;
      const Vector unit = Vector::Unit(index_count(w), k);
      const auto value_at = [&](double t) {
        LagrangePoint there;
        there.w = at.w + t * unit;
        assert_true(system.evaluate(there));
        return penalty.value(there);
      };
      const double difference = (value_at(kH) - value_at(-kH)) / (2 * kH);
      const ExactPenalty::Slope terms = ExactPenalty::slope_terms(at, unit, system.derivative_times(at, unit));
      assert_near(gradient[k], difference, tolerance);
      assert_near(penalty.slope(terms), difference, tolerance);
    }
  }
}

TEST(the_least_penalties_give_the_wanted_slope) {
  const ExactPenalty penalty{2, 3};
  const ExactPenalty::Slope terms{20, -1, -2};
  assert_near(penalty.c1_for(terms, -4), 18, 1e-14);  // 20 - 18 - 3 * 2 = -4
  assert_near(penalty.c2_for(terms, -4), 11, 1e-14);  // 20 - 2 - 11 * 2 = -4
}

}  // namespace
}  // namespace keel
