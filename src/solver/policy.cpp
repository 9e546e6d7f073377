#include "solver/policy.hpp"

#include "solver/auto_settings.hpp"

namespace keel {
namespace {

// The relaxation ends at the best points. The others keep each iterate as feasible as the last, and fail elsewhere.
constexpr auto kApproaches = std::to_array<Approach>({
    kRelaxation,
    {ProductForm::elastic, 10, 1e-12},
    {ProductForm::penalized, 100, 1e-12},
});

Count patience(MethodName method) {
  if (method == MethodName::lm_affine) return kAuto.affine_patience;
  return method == MethodName::interior       ? kAuto.interior_patience
         : method == MethodName::lm_projected ? kAuto.search_patience
                                              : kAuto.other_patience;
}

std::string_view trouble_of(Outcome outcome) {
  return outcome == Outcome::infeasible ? "the constraint violation is at a local minimum"
         : outcome == Outcome::stalled  ? "no step improves the point"
                                        : "progress has stopped";
}

}  // namespace

Policy::Policy(const Settings& settings, const Problem& problem, Formulation& formulation, const Records& records,
               const Progress& progress)
    : asked_(settings.method),
      problem_(problem),
      formulation_(formulation),
      records_(records),
      progress_(progress),
      remedies_(asked_ == MethodName::automatic ? remedies_for(problem) : std::span<const Remedy>()),
      hands_over_(!remedies_.empty()),
      may_turn_to_products_(kAuto.spares_costly_factors && settings.hessian == HessianSource::automatic &&
                            problem.kind.is_program() && problem.pairs.empty()),
      tries_(remedies_.size()) {}

Stage Policy::first(const Assessment& start) {
  if (problem_.pairs.empty()) return begin({main_method(), formulation_.start()});
  if (!formulation_.starts_warm()) return *next_approach("");
  return resume(formulation_.start().point, "", branch_of(start.pairs, &PairReading::best));
}

std::optional<Stage> Policy::next(Outcome outcome, const Assessment& at) {
  if (is_approaching_) return after_approach(outcome, at);
  if (!hands_over_) return std::nullopt;
  if (running_ == MethodName::lm_projected && problem_.has_objective() && problem_.m > 0 && records_.is_feasible(at)) {
    return begin({.method = MethodName::interior,
                  .start = primal_start(at, true),
                  .reason = "a feasible point was found; returning to the objective",
                  .monotone = true});
  }
  if (outcome == Outcome::moved && factors_are_too_costly()) {
    may_turn_to_products_ = false;
    return begin({.method = MethodName::interior,
                  .start = {at.point, true},
                  .reason = "the Hessian is costly to factor and not convex; switching to Hessian-vector products",
                  .hessian = HessianSource::products});
  }
  if (outcome == Outcome::moved && !has_stopped_gaining(at)) return std::nullopt;
  std::optional<Stage> stage = branch_seems_empty() ? next_approach(trouble_of(outcome)) : std::nullopt;
  if (!stage) stage = choose_remedy(outcome, at);
  hands_over_ = stage.has_value() || outcome == Outcome::moved;
  is_out_of_remedies_ = !stage;
  return stage;
}

bool Policy::factors_are_too_costly() const {
  return may_turn_to_products_ && progress_.costly_steps() >= kAuto.costly_steps && formulation_.has_exact_hessian() &&
         formulation_.has_true_hessian();
}

// A branch that has come near to a solution first gets its finish.
bool Policy::branch_seems_empty() const {
  const bool awaits_finish = records_.closest().error() < kAuto.near_solution && error_before_finish_ == kInfinity;
  return !problem_.pairs.empty() && !records_.is_feasible(records_.best()) && !awaits_finish;
}

std::optional<Stage> Policy::after_approach(Outcome outcome, const Assessment& at) {
  if (outcome == Outcome::moved) return std::nullopt;
  if (outcome == Outcome::infeasible) return next_approach(trouble_of(outcome));
  if (at.infeasibility > kAuto.nearly_feasible) {
    if (std::optional<Stage> stage = next_approach(trouble_of(Outcome::moved))) return stage;
  }
  error_before_finish_ = kInfinity;
  return resume(at.point, "holding the smaller side of each complementarity pair at zero",
                branch_of(at.pairs, &PairReading::nearest));
}

std::optional<Stage> Policy::next_approach(std::string_view trouble) {
  if (approaches_ == kApproaches.size()) return std::nullopt;
  return begin(
      {.method = MethodName::interior,
       .start = {formulation_.start().point},
       .reason = trouble.empty() ? "" : concat(trouble, "; restarting with another form of the complementarity pairs"),
       .approach = kApproaches.at(approaches_++)});
}

bool Policy::has_given_up() const {
  if (is_out_of_remedies_ && records_.shows_infeasible()) return true;
  const Count branch_steps = std::max(kAuto.branch_steps, work_at_branch_ / kAuto.work_over_branch_steps);
  return records_.has_standing_branch_solution() && progress_.work() - work_at_branch_ > branch_steps;
}

Stage Policy::resume(Point point, std::string reason, Branch branch) {
  if (!branch.empty()) work_at_branch_ = progress_.work();
  return begin({.method = main_method(),
                .start = {std::move(point), true},
                .reason = std::move(reason),
                .hessian = runs_on_products_ ? HessianSource::products : HessianSource::automatic,
                .branch = std::move(branch)});
}

bool Policy::has_stopped_gaining(const Assessment& at) const {
  const bool fits_by_gauss_newton = running_ == MethodName::lm_projected && problem_.kind.is_fit() && problem_.m == 0;
  if (fits_by_gauss_newton && problem_.n <= GaussNewtonModel::kMostCorrectedVariables && progress_.creeps(at))
    return true;
  if (problem_.kind.is_program() && formulation_.has_true_hessian() && formulation_.hessian_keeps_refusing())
    return true;
  if (running_ == MethodName::lcl &&
      (progress_.idle_work() > kAuto.lcl_newton_steps || progress_.work_without_gain() > kAuto.lcl_descent_steps))
    return true;
  const bool could_project = stages_ == 1 && !problem_.has_objective() && fits(MethodName::lm_projected, problem_);
  if (kAuto.projects_when_jammed && could_project && progress_.jammed_steps() >= kAuto.jammed_steps) return true;
  const bool takes_newton_steps = running_ == MethodName::interior && formulation_.has_true_hessian();
  if (kAuto.ends_slow_descent && takes_newton_steps && progress_.without_gain() >= kAuto.descent_patience) return true;
  const Sizes& sizes = formulation_.sizes();
  const bool hurries = kAuto.hurries_with_huge_multipliers &&
                       max_norm(at.point.y.cwiseProduct(sizes.rows)) / sizes.objective > kAuto.huge_multiplier;
  return progress_.idle_iterations() >= patience(running_) / (hurries ? kAuto.hurry : 1);
}

std::optional<Stage> Policy::choose_remedy(Outcome outcome, const Assessment& at) {
  Situation situation{
      problem_, formulation_, records_, progress_, at, outcome == Outcome::infeasible, error_before_finish_};
  int* tries = tries_.data();
  for (const Remedy& remedy : remedies_) {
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
  ++stages_;
  running_ = stage.method;
  runs_on_products_ = stage.hessian == HessianSource::products;
  crosses_kinks_ = stage.across_kinks;
  is_approaching_ = stage.approach.has_value();
  if (stage.on_active_set) error_before_finish_ = records_.closest().error();
  return stage;
}

}  // namespace keel
