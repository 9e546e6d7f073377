// Algorithm 1.1 as published, with the stops of the paper's section 4.
#include "methods/lm/affine_rules.hpp"

namespace keel {
namespace {

class PaperAffineRules final : public AffineRules {
 public:
  PaperAffineRules(AffineIterate& at, const LmAffineSettings& settings) : at_(at), settings_(settings) {}

  bool start(bool warm) override { return at_.start(warm, 0); }
  void before_step() override { merit_before_ = at_.merit(); }
  [[nodiscard]] double gamma(double distance) const override { return distance; }

  [[nodiscard]] bool is_stationary(double scaled_gradient) const override {
    return is_negligible(scaled_gradient, at_.values().residual.norm());
  }

  [[nodiscard]] double damping(double scaled_gradient) const override {
    return settings_.damping_weight * std::pow(scaled_gradient, settings_.damping_exponent);
  }

  [[nodiscard]] ArmijoRule armijo_rule(double slope) const override {
    return ArmijoRule{at_.reference_merit(), slope, settings_.paper_armijo}.unlimited();
  }

  // Inequality (1.10).
  bool place_trial(const Vector& direction, double length) override {
    at_.trial().w = at_.values().w + length * direction;
    return at_.bounds().contains(at_.trial().w);
  }

  // Step 5: a step that ends on a bound is shortened as a whole by theta, with 1 - theta = o(|d|).
  bool finish_trial(const Vector& direction, double length) override {
    const auto w = at_.trial().w.array();
    const bool is_interior = (w > at_.bounds().lower.array() && w < at_.bounds().upper.array()).all();
    const double theta = std::max(settings_.step_back, 1 - direction.squaredNorm());
    if (!is_interior && !(place_trial(direction, theta * length) && std::isfinite(at_.evaluate_trial()))) return false;
    return at_.system().differentiate(at_.trial());
  }

  bool tries_again(bool /*moved*/, int /*attempt*/) override { return false; }

  Verdict after_step(bool moved) override {
    return moved && !is_negligible(std::abs(at_.merit() - merit_before_), at_.merit()) ? Verdict::go_on
                                                                                       : Verdict::stalled;
  }

 private:
  // The paper stops at a value below epsilon, and calls the point a solution. Here only the driver's test does that, so
  // epsilon shrinks with the residual, lest it end a run that is about to pass the test.
  [[nodiscard]] bool is_negligible(double value, double residual) const {
    return !(value > settings_.negligible * std::min(1.0, residual));
  }

  AffineIterate& at_;
  const LmAffineSettings& settings_;
  double merit_before_ = 0;
};

}  // namespace

std::unique_ptr<AffineRules> make_paper_rules(AffineIterate& at, const LmAffineSettings& settings) {
  return std::make_unique<PaperAffineRules>(at, settings);
}

}  // namespace keel
