#include "methods/lm/lm_projected.hpp"

#include <array>
#include <utility>

#include "methods/lm/projected_rules.hpp"

namespace keel {
namespace {

/// Step and equation numbers are those of G-LMM-IP, in the paper's section 3. The driver makes the test F = 0.
class LmProjected final : public Method {
  using Move = ProjectedSearch::Move;

 public:
  LmProjected(const Task& task, ConvexSet& set, const LmProjectedSettings& settings, Start start)
      : settings_(settings),
        least_squares_(task.model.shape().jacobian, task.model.shape().m, task.analyses),
        at_(task, least_squares_, std::move(start.point.x)),
        search_(at_, set, settings_) {
    const ProjectedParts parts{settings_, least_squares_, at_, search_};
    rules_ = settings.rules == LmRules::paper ? make_paper_rules(parts) : make_adaptive_rules(parts);
  }

  Outcome step() override {
    search_.begin_iteration();
    if (const std::optional<Outcome> outcome = rules_->before_step()) return *outcome;
    const bool moved = (rules_->tries_gradient_first() && take_gradient_step()) || take_step();
    if (!moved) search_.stay();
    return rules_->after_step(moved);
  }

  [[nodiscard]] const Point& point() const override { return at_.point(); }

  [[nodiscard]] StepReport report() const override {
    constexpr auto kMoveNames = std::to_array<std::string_view>({"start", "lm", "gradient", "nudge"});
    return {"lm-projected",
            kMoveNames.at(static_cast<std::size_t>(search_.latest_move())),
            {{"residual_norm", "|F|", at_.residual().norm()},
             {"damping", "mu", damping_},
             {"theta", "theta", search_.theta()},
             {"step_norm", "|d|", search_.direction_norm()},
             {"step_length", "alpha", search_.length()}}};
  }

 private:
  bool take_step() {
    // Step 1, and the projection of step 2. The local LMM-IP is no more than these.
    damping_ = std::min(settings_.max_damping, rules_->damping_factor() * at_.residual().squaredNorm());
    const bool aimed = rules_->aim_at_lm_step(damping_);
    if (!settings_.line_search) return aimed && search_.backtrack_and_move(Move::lm, ArmijoRule::any_defined());

    // Step 2 goes on to steps 4 and 5 if the direction suits, and else to step 3.
    if (!aimed || !direction_suits() || !rules_->make_descending()) return take_gradient_step();
    return rules_->search_along(Move::lm) || (rules_->falls_back_on_gradient() && take_gradient_step());
  }

  // The tests of step 2, with the gradient step in the place of the gradient.
  [[nodiscard]] bool direction_suits() const {
    const double length = rules_->gradient_length();
    const double gradient_norm = length * at_.gradient().norm();
    const double norm = search_.direction_norm();
    return length * std::abs(search_.slope()) > settings_.eta1 * norm * norm &&
           norm >= settings_.eta2 * gradient_norm && norm <= settings_.eta3 * gradient_norm;
  }

  // Step 3, and then steps 4 and 5.
  bool take_gradient_step() {
    search_.aim_down_gradient(rules_->gradient_length());
    return search_.slope() < 0 && rules_->search_along(Move::gradient);
  }

  LmProjectedSettings settings_;
  DampedLeastSquares least_squares_;
  SystemIterate at_;
  ProjectedSearch search_;
  std::unique_ptr<ProjectedRules> rules_;
  double damping_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_lm_projected(const Task& task, ConvexSet& set, const LmProjectedSettings& settings,
                                          Start start) {
  return std::make_unique<LmProjected>(task, set, settings, std::move(start));
}

}  // namespace keel
