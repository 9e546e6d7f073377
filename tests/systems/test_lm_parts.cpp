// The parts of lm-projected and lm-affine that a solve cannot be made to show.
#include "methods/lm/affine_rules.hpp"
#include "support/check.hpp"

namespace {

using keel::In;
using keel::Out;
using keel::Vector;

/// Minimize x with x >= 0, so w = (x, z).
class HalfLine final : public keel::Model {
 public:
  HalfLine() {
    shape_.n = 1;
    shape_.variables = keel::Intervals::unbounded(1);
    shape_.variables.set(0, 0, keel::kInfinity);
  }

  [[nodiscard]] const keel::Shape& shape() const override { return shape_; }
  bool objective(In x, double& value) override {
    value = x[0];
    return true;
  }
  bool gradient(In /*x*/, Out values) override {
    values.setOnes();
    return true;
  }
  bool constraints(In /*x*/, Out /*values*/) override { return true; }
  bool jacobian(In /*x*/, Out /*values*/) override { return true; }
  bool hessian(In /*x*/, double /*weight*/, In /*y*/, keel::Hessian& /*out*/) override { return true; }

 private:
  keel::Shape shape_;
};

/// Where the paper's rules take w = (x, 1) by a full step. Empty if that fails inequality (1.10).
Values after_full_step(double x, double dx, double dz) {
  HalfLine model;
  const keel::LmAffineSettings settings{.memory = 1};
  keel::AffineIterate at(model, settings, {Vector::Ones(1), {}, {}});
  assert_true(at.start_at(Eigen::Vector2d(x, 1), 1e-12, 0, 1));
  const auto rules = keel::make_paper_rules(at, settings);
  const Vector direction = Eigen::Vector2d(dx, dz);
  if (!rules->place_trial(direction, 1)) return {};
  assert_true(std::isfinite(at.evaluate_trial()) && rules->finish_trial(direction, 1));
  return {at.trial().w[0], at.trial().w[1]};
}

}  // namespace

TEST(step_5_leaves_an_interior_step_alone) { assert_near(after_full_step(1, -0.99, 0.5), {0.01, 1.5}, 1e-15); }

// theta = max(0.95, 1 - |d|^2) is 0.95 for the first, and 1 - 0.02 for the second.
TEST(step_5_shortens_the_whole_of_a_step_that_ends_on_a_bound) {
  assert_near(after_full_step(1, -1, 0.5), {0.05, 1.475}, 1e-15);
  assert_near(after_full_step(0.1, -0.1, 0.1), {0.002, 1.098}, 1e-15);
}

TEST(step_4_turns_down_a_step_across_a_bound) { assert_true(after_full_step(1, 0.5, -1.5).empty()); }

TEST(the_damping_keeps_to_its_range_and_falls_slowly_after_a_setback) {
  keel::AdaptiveDamping damping(
      {.first = 1, .least = 0x1p-8, .most = 16, .rise = 4, .fall = 8, .fall_after_setback = 2});
  damping.raise(1000);
  assert_near(damping.factor(), 16, 0);
  for (const double expected : {8.0, 2.0, 0x1p-2, 0x1p-5, 0x1p-8, 0x1p-8}) {
    damping.lower_gradually();
    assert_near(damping.factor(), expected, 0);
  }
  damping.reset();
  damping.lower(0.5);
  assert_near(damping.factor(), 0.5, 0);
  damping.lower();
  assert_near(damping.factor(), 0.0625, 0);
}
