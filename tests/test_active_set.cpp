// How `auto` finishes: a method for equalities, on the rows and bounds that look active.
#include "methods/adapters.hpp"
#include "solver/methods.hpp"
#include "solver/records.hpp"
#include "support/formula_model.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

/// Minimize |x - (2, 2)|^2 with x0 + x1 <= 2 stated twice, x0 - x1 <= 5 and x1 <= 0.5. At the solution (1.5, 0.5) the
/// first two multipliers are not unique, and add up to 1.
class RepeatedRow final : public Model {
 public:
  RepeatedRow() {
    shape_.n = 2;
    shape_.m = 3;
    shape_.hessian = {{0, 0}, {1, 1}};
    shape_.jacobian = dense_pattern(3, 2);
    shape_.variables = {Vector::Constant(2, -kInfinity), Vector{{kInfinity, 0.5}}};
    shape_.rows = {Vector::Constant(3, -kInfinity), Vector{{2, 2, 5}}};
    shape_.linear.assign(3, true);
  }

  [[nodiscard]] const Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override { return std::isfinite(value = (x.array() - 2).square().sum()); }
  bool gradient(In x, Out values) override { return give(2 * (x.array() - 2), values); }
  bool constraints(In x, Out values) override { return give(Vector{{x.sum(), x.sum(), x[0] - x[1]}}, values); }
  bool jacobian(In /*x*/, Out values) override { return give(Vector{{1, 1, 1, 1, 1, -1}}, values); }
  bool hessian(In /*x*/, double weight, In /*y*/, Hessian& out) override {
    out.values.setConstant(2, 2 * weight);
    return true;
  }

 private:
  static bool give(const Vector& result, Out values) {
    values = result;
    return true;
  }

  Shape shape_;
};

}  // namespace

TEST(a_rough_answer_with_multipliers_that_are_not_unique_is_finished_in_a_few_steps) {
  RepeatedRow model;
  const Accuracy accuracy{1e-12, Vector::Constant(3, 1e-12)};
  AnalysisCache analyses;
  std::atomic<bool> interrupted = false;
  Budget budget(interrupted);
  const Point rough{Vector{{1.4995, 0.4999}}, Vector{{0.3, 0.701, 1e-4}}, Vector{{0, 2}}};
  const std::unique_ptr<Method> finish =
      make_method({.method = MethodName::lm_penalty, .start = Start{rough, true}, .on_active_set = true},
                  {model, accuracy, analyses, budget}, Options().settings(), {});
  for (int k = 0; k < 3; ++k) finish->step();

  const Point& point = finish->point();
  assert_near(point.x[0], 1.5, 1e-12);
  assert_true(point.x[1] == 0.5);
  assert_near(point.y[0] + point.y[1], 1, 1e-12);
  assert_true(point.y[0] > 0 && point.y[1] > 0 && point.y[2] == 0);
}

// At x = 0 the bound x <= 1 looks inactive, and without it -x has no minimum. A gradient that is constant stalls the
// method at once, which is when it would probe.
TEST(the_finish_does_not_follow_a_ray_that_an_inactive_bound_cuts_off) {
  const auto point_after_stall = [](const Values& upper, bool on_active_set) {
    FormulaModel model({.start = {0}, .objective = [](const Jets& x) { return -x[0]; }, .upper = upper});
    const Accuracy accuracy{1e-8};
    AnalysisCache analyses;
    std::atomic<bool> interrupted = false;
    Budget budget(interrupted);
    const Start start{{model.start(), Vector(), Vector::Zero(1)}, true};
    const std::unique_ptr<Method> method =
        make_method({.method = MethodName::lm_penalty, .start = start, .on_active_set = on_active_set},
                    {model, accuracy, analyses, budget}, Options().settings(), {});
    assert_true(method->step() == Outcome::stalled);
    return method->point().x[0];
  };
  assert_true(point_after_stall({}, false) >= kDiverged);
  assert_near(point_after_stall({1}, true), 0, 0);
}
