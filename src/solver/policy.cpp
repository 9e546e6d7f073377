#include "solver/policy.hpp"

#include "solver/auto_settings.hpp"

namespace keel {
namespace {

Count patience(MethodName method) {
  return method == MethodName::interior       ? kAuto.interior_patience
         : method == MethodName::lm_projected ? kAuto.search_patience
                                              : kAuto.other_patience;
}

std::string_view trouble_of(Outcome outcome) {
  return outcome == Outcome::infeasible ? "the violation has a local minimum here"
         : outcome == Outcome::stalled  ? "no step is acceptable"
                                        : "progress has stopped";
}

}  // namespace

Policy::Policy(MethodName asked, const Problem& problem, Formulation& formulation, const Records& records,
               const Progress& progress)
    : asked_(asked),
      problem_(problem),
      formulation_(formulation),
      records_(records),
      progress_(progress),
      hands_over_(asked == MethodName::automatic && fits(MethodName::interior, problem)),
      tries_(remedies().size()) {}

Stage Policy::first() {
  return begin({asked_ == MethodName::automatic ? first_method(problem_) : asked_, formulation_.start()});
}

std::optional<Stage> Policy::next(Outcome outcome, const Assessment& at) {
  if (!hands_over_) return std::nullopt;
  if (running_ == MethodName::lm_projected && problem_.has_objective() && problem_.m > 0 && records_.is_feasible(at)) {
    return begin({.method = MethodName::interior,
                  .start = primal_start(at, true),
                  .reason = "a feasible point was found",
                  .monotone = true});
  }
  if (outcome == Outcome::moved && !has_stopped_gaining(at)) return std::nullopt;
  std::optional<Stage> stage = choose_remedy(outcome, at);
  hands_over_ = stage.has_value() || outcome == Outcome::moved;
  return stage;
}

bool Policy::has_given_up() const { return records_.doubted() && progress_.without_gain() >= kAuto.interior_patience; }

Stage Policy::resume(Point point, std::string reason) {
  const MethodName method = asked_ == MethodName::automatic ? first_method(problem_) : asked_;
  return begin({method, {std::move(point), true}, std::move(reason)});
}

bool Policy::has_stopped_gaining(const Assessment& at) const {
  const bool fits_by_gauss_newton = running_ == MethodName::lm_projected && problem_.kind.is_fit() && problem_.m == 0;
  if (fits_by_gauss_newton && problem_.n <= GaussNewtonModel::kMostCorrectedVariables && progress_.creeps(at))
    return true;
  if (formulation_.has_true_hessian() && formulation_.hessian_keeps_refusing()) return true;
  if (running_ == MethodName::lcl && progress_.idle_work() > kAuto.lcl_newton_steps) return true;
  const Sizes& sizes = formulation_.sizes();
  const bool hurries = kAuto.hurries_with_huge_multipliers &&
                       max_norm(at.point.y.cwiseProduct(sizes.rows)) / sizes.objective > kAuto.huge_multiplier;
  return progress_.idle_iterations() >= patience(running_) / (hurries ? kAuto.hurry : 1);
}

std::optional<Stage> Policy::choose_remedy(Outcome outcome, const Assessment& at) {
  Situation situation{
      problem_, formulation_, records_, progress_, at, outcome == Outcome::infeasible, error_before_finish_};
  int* tries = tries_.data();
  for (const Remedy& remedy : remedies()) {
    int& tried = *tries++;
    situation.earlier_tries = tried;
    if (tried >= remedy.max_tries || !remedy.applies(situation)) continue;
    ++tried;
    if (remedy.stage == nullptr) break;
    Stage stage = remedy.stage(situation);
    // The other units are for one method, and its finish.
    if (formulation_.scaling().uses_other_units() && !stage.on_active_set) stage.swaps_units = true;
    stage.reason = concat(trouble_of(outcome), "; ", remedy.name);
    return begin(std::move(stage));
  }
  return std::nullopt;
}

Stage Policy::begin(Stage stage) {
  running_ = stage.method;
  if (stage.on_active_set) error_before_finish_ = records_.closest().error();
  return stage;
}

}  // namespace keel
