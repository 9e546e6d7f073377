#include "methods/lm/lm_affine.hpp"

#include "linalg/damped_least_squares.hpp"
#include "methods/lm/affine_rules.hpp"

namespace keel {
namespace {

/// Step and equation numbers are those of the paper's Algorithm 1.1.
class LmAffine final : public Method {
 public:
  LmAffine(const Task& task, const LmAffineSettings& settings, const Start& start)
      : settings_(settings),
        noise_(task.accuracy.noise),
        at_(task.model, settings_, start.point),
        least_squares_(at_.system().pattern(), index_count(at_.bounds().lower), task.analyses),
        rules_(settings.rules == LmRules::paper ? make_paper_rules(at_, settings_)
                                                : make_adaptive_rules(at_, settings_, task.model.shape().symmetric)),
        started_(rules_->start(start.warm)) {}

  Outcome step() override {
    if (!started_) return Outcome::stalled;
    rules_->before_step();
    const AffineRules::Verdict verdict = rules_->after_step(take_step());
    if (verdict == AffineRules::Verdict::restarted) kind_ = "restart";
    return verdict == AffineRules::Verdict::stalled ? Outcome::stalled : Outcome::moved;
  }

  [[nodiscard]] const Point& point() const override { return at_.point(); }

  [[nodiscard]] StepReport report() const override {
    return {"lm-affine",
            kind_,
            {{"residual_norm", "|Phi|", at_.values().residual.norm()},
             {"damping", "mu", damping_},
             {"smoothing", "smooth", at_.values().smoothing},
             {"step_norm", "|d|", direction_.norm()},
             {"step_length", "alpha", at_.length()}}};
  }

 private:
  bool take_step() {
    const Vector scaling = affine_scaling();  // Step 1
    const double scaled_gradient = scaling.cwiseProduct(at_.gradient()).norm();
    if (rules_->is_stationary(scaled_gradient)) return false;  // Step 2
    for (int attempt = 1;; ++attempt) {
      damping_ = rules_->damping(scaled_gradient);
      const bool moved = solve_scaled_system(scaling) && search();  // Step 3, and steps 4 to 6
      if (!rules_->tries_again(moved, attempt)) return moved;
    }
  }

  // The inverse of D in (1.2), completed as by Coleman and Li: the root of the distance to the bound that the gradient
  // drives toward, or 1 if there is none.
  [[nodiscard]] Vector affine_scaling() const {
    const Vector& w = at_.values().w;
    Vector scaling(w.size());
    for (Index k = 0; k < scaling.size(); ++k) {
      const double distance = at_.gradient()[k] >= 0 ? w[k] - at_.bounds().lower[k] : at_.bounds().upper[k] - w[k];
      KEEL_EXPECTS(!(distance < 0));
      scaling[k] = std::isfinite(distance) ? std::sqrt(rules_->gamma(distance)) : 1;
    }
    return scaling;
  }

  // Equation (1.8).
  bool solve_scaled_system(const Vector& scaling) {
    Vector scaled = at_.values().derivative;
    for (Count k = 0; k < scaled.size(); ++k) scaled[k] *= scaling[at_.system().pattern()[k].column];
    direction_.resize(scaling.size());
    if (!least_squares_.solve_full(scaled, at_.values().residual, damping_, direction_)) return false;
    direction_.array() *= scaling.array();
    return true;
  }

  [[nodiscard]] double merit_error() const {
    return (at_.values().weight * noise_.gradient + noise_.violation) * at_.values().residual.norm();
  }

  bool search() {
    double tried = 0;
    const auto merit_at = [&](double length) {
      tried = length;
      return rules_->place_trial(direction_, length) ? at_.evaluate_trial() : kInfinity;
    };
    const ArmijoRule rule = rules_->armijo_rule(at_.gradient().dot(direction_)).allowing(merit_error());
    if (!backtrack(rule, merit_at, [&] { return rules_->finish_trial(direction_, tried); })) {
      at_.stay();
      return false;
    }
    at_.move_to_trial(tried);
    kind_ = "lm";
    return true;
  }

  LmAffineSettings settings_;
  const ValueNoise& noise_;
  AffineIterate at_;
  DampedLeastSquares least_squares_;
  std::unique_ptr<AffineRules> rules_;
  bool started_;
  Vector direction_;
  double damping_ = 0;
  std::string_view kind_ = "start";
};

}  // namespace

std::unique_ptr<Method> make_lm_affine(const Task& task, const LmAffineSettings& settings, const Start& start) {
  return std::make_unique<LmAffine>(task, settings, start);
}

}  // namespace keel
