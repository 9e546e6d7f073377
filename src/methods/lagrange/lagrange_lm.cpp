#include "methods/lagrange/lagrange_lm.hpp"

#include "linalg/damped_least_squares.hpp"
#include "methods/lagrange/lagrange_method.hpp"

namespace keel {
namespace {

double half_squared_residual(const LagrangePoint& point) { return point.residual.squaredNorm() / 2; }

class LagrangeLm final : public LagrangeMethod {
 public:
  LagrangeLm(LmMerit merit, const Task& task, const LagrangeLmSettings& settings,
             const InteriorSettings& probe_settings, const Start& start)
      : LagrangeMethod(task, settings, probe_settings, start),
        merit_(merit),
        settings_(settings),
        damped_(derivative_pattern(), index_count(at().w), task.analyses),
        values_(entry_count(damped_.compact_pattern())),
        direction_(Vector::Zero(at().w.size())),
        penalty_{settings.initial_c1, settings.initial_c2} {}

  [[nodiscard]] StepReport report() const override {
    const bool has_penalty = merit_ == LmMerit::penalty;
    return {has_penalty ? "lm-penalty" : "lm-residual",
            kind_,
            {{"damping", "sigma", sigma_},
             {"penalty_c1", "c1", has_penalty ? penalty_.c1 : 0},
             {"penalty_c2", "c2", has_penalty ? penalty_.c2 : 0},
             {"step_norm", "|d|", direction_.norm()},
             {"step_length", "alpha", step_length()}}};
  }

 private:
  // Steps 1 and 2 of both algorithms.
  bool advance() override {
    kind_ = "lm";
    sigma_ = relaxation() * damping(at().residual.norm());
    if (!damped_.solve_full(derivative_values(), at().residual, sigma_, direction_)) return false;
    const Vector change = system().derivative_times(at(), direction_);
    if (is_stationary(change)) return false;
    if (!move_along_direction(change)) return false;
    relax_sigma(change);
    return true;
  }

  bool move_along_direction(const Vector& change) {
    if (!settings_.line_search) return search(ArmijoRule::any_defined(), direction_, {}, half_squared_residual);
    return merit_ == LmMerit::penalty ? search_on_penalty(change) : search_on_residual(change);
  }

  [[nodiscard]] double damping(double residual) const {
    const double cap = settings_.max_sigma;
    if (settings_.sigma_rule == SigmaRule::capped) return std::min(cap, residual * residual);
    return residual <= cap ? residual * residual : std::pow(cap, 4) / (residual * residual);
  }

  // Test (17), as far as rounding can tell: the step would leave |Phi| as it is.
  [[nodiscard]] bool is_stationary(const Vector& change) const {
    return -at().residual.dot(change) <= kEpsilon * at().residual.squaredNorm();
  }

  // Algorithm 1, steps 3 and 4. By (16), the right side of test (19) is nu times the sum of the two terms.
  bool search_on_penalty(const Vector& change) {
    const ExactPenalty::Slope terms = ExactPenalty::slope_terms(at(), direction_, change);
    const double wanted = -settings_.descent * std::pow(direction_.norm(), settings_.descent_exponent);
    if (penalty_.slope(terms) > wanted) {
      if (terms.feasibility <= settings_.feasibility_share * (terms.feasibility + terms.stationarity)) {
        penalty_.c1 = penalty_.c1_for(terms, wanted) + settings_.penalty_margin;
      } else {
        penalty_.c2 = penalty_.c2_for(terms, wanted) + settings_.penalty_margin;
      }
    }
    return search({penalty_.value(at()), penalty_.slope(terms), settings_.armijo}, direction_, {},
                  [this](const LagrangePoint& point) { return penalty_.value(point); });
  }

  // Algorithm 2, step 4. Its step 3 needs no code: the slope is at least -|Phi|^2, so with these parameters a full step
  // that lowers |Phi| by the factor beta = 0.9 also meets Armijo's rule.
  bool search_on_residual(const Vector& change) {
    const ArmijoRule rule{half_squared_residual(at()), at().residual.dot(change), settings_.armijo};
    return search(rule, direction_, {}, half_squared_residual);
  }

  [[nodiscard]] Pattern derivative_pattern() const {
    Pattern pattern;
    system().for_each_entry(at(), [&](Index i, Index j, double) { pattern.push_back({i, j}); });
    return pattern;
  }

  const Vector& derivative_values() {
    double* next = values_.data();
    system().for_each_entry(at(), [&](Index, Index, double value) { *next++ = value; });
    return values_;
  }

  LmMerit merit_;
  LagrangeLmSettings settings_;
  DampedLeastSquares damped_;
  Vector values_;
  Vector direction_;
  ExactPenalty penalty_;
  double sigma_ = 0;
  std::string_view kind_ = "start";
};

}  // namespace

std::unique_ptr<Method> make_lagrange_lm(LmMerit merit, const Task& task, const LagrangeLmSettings& settings,
                                         const InteriorSettings& probe_settings, const Start& start) {
  return std::make_unique<LagrangeLm>(merit, task, settings, probe_settings, start);
}

}  // namespace keel
