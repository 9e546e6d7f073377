#include "methods/interior/barrier_iteration.hpp"

#include <algorithm>
#include <cmath>

#include "curvature/second_order_check.hpp"
#include "support/contracts.hpp"

namespace keel {

using SearchResult = BarrierLineSearch::Result;

BarrierIteration::BarrierIteration(Model& model, const InteriorSettings& settings, double goal, AnalysisCache& analyses)
    : settings_(settings),
      problem_(model),
      directions_(problem_, settings_, analyses),
      barrier_(problem_, settings_, goal),
      search_(problem_, settings_, directions_) {
  KEEL_EXPECTS(model.shape().rows.are_zero());
}

BarrierIteration::Progress BarrierIteration::step() {
  problem_.model().learn(at_.x);
  const BarrierError error_here = error();
  if (!directions_.prepare(at_, error_here.largest())) return Progress::blocked;
  // The watchdog judges its steps in the barrier problem of its anchor, so mu waits until it has finished.
  const bool aimed = search_.is_watching() ? barrier_.aim_at_current(at_, directions_, direction_)
                                           : barrier_.aim(at_, error_here, directions_, direction_);
  last_step_convex_ = directions_.is_convex();
  if (!aimed) return Progress::blocked;

  SearchResult result = search_.search(at_, direction_, barrier_.targets(), mu());
  if (result == SearchResult::failed && barrier_.hold(at_) && barrier_.aim(at_, error_here, directions_, direction_))
    result = search_.search(at_, direction_, barrier_.targets(), mu());
  if (result == SearchResult::failed) return Progress::blocked;

  directions_.system().adapt_radius(last_step().primal_length, last_step().halvings > 0);
  if (settings_.damping.is_on) adapt_damping();
  if (settings_.trouble.resets_runaway_multipliers) reset_runaway_multipliers();
  if (search_.is_watching()) return Progress::moved;
  barrier_.note_step(at_, last_step());
  return judge(result);
}

// Along a Newton step the curvature is minus the slope over the squared length. A d of k times that cuts it about
// k-fold.
void BarrierIteration::adapt_damping() {
  const InteriorSettings::Damping& rules = settings_.damping;
  if (last_step().halvings < rules.halvings || !(last_step().slope < 0)) return;
  const double curvature = -last_step().slope / direction_.xy.head(at_.x.size()).squaredNorm();
  directions_.damp_more(curvature * std::min(rules.most_cut, std::ldexp(1.0, last_step().halvings)) / rules.overshoot);
}

void BarrierIteration::reset_runaway_multipliers() {
  const double largest = settings_.start.max_multiplier;
  const bool run_away = shifts().regularization > settings_.trouble.runaway_regularization &&
                        max_norm(at_.y) > largest && max_norm(at_.c) > settings_.trouble.runaway_violation &&
                        problem_.dual_residual(at_) > largest * std::max(1.0, max_norm(at_.g));
  if (!run_away) return;
  at_.z = at_.z.array().min((mu() / at_.gap.array()).max(1.0).min(largest));
  estimate_multipliers();
}

// Whether the steps, though accepted, have stopped leading anywhere.
BarrierIteration::Progress BarrierIteration::judge(SearchResult result) {
  const InteriorSettings::Trouble& rules = settings_.trouble;
  const bool crawling = last_step().primal_length < rules.crawling_length && max_norm(at_.c) > rules.crawling_violation;
  crawling_steps_ = crawling ? crawling_steps_ + 1 : 0;
  if (rules.ends_crawling && crawling_steps_ >= rules.crawling_steps) return Progress::blocked;
  negligible_steps_ = result == SearchResult::negligible ? negligible_steps_ + 1 : 0;
  if (negligible_steps_ >= rules.negligible_steps && !barrier_.force_decrease()) return Progress::exhausted;
  return Progress::moved;
}

// This is a step within a subproblem and no verdict, so it may go by the previous point's inertia to save its work.
bool BarrierIteration::leave_saddle() {
  if (last_step_convex_) return false;
  PinnedSystem system(problem_.model(), directions_.system().kkt());
  const std::optional<WayDown> way = system.form(at_.x, at_.y) ? SecondOrderCheck(system).run() : std::nullopt;
  if (!way) return false;
  BarrierIterate lower = at_;
  problem_.place(way->x, (1 - settings_.search.bold_fraction) * at_.gap, lower);
  if (!problem_.evaluate_values(lower) || !problem_.evaluate_derivatives(lower)) return false;
  at_ = std::move(lower);
  search_.reset();
  barrier_.start(std::max(mu(), settings_.barrier_after_saddle * std::min(1.0, -way->curvature)));
  return true;
}

bool BarrierIteration::place_where_defined(In x, Vector smallest_gaps) {
  for (int attempt = 0; attempt < settings_.start.placements; ++attempt, smallest_gaps /= 10) {
    problem_.place(x, smallest_gaps, at_);
    if (problem_.evaluate_values(at_) && problem_.evaluate_derivatives(at_)) return true;
  }
  return false;
}

bool BarrierIteration::start_cold(In x) {
  at_.y.setZero(problem_.shape().m);
  at_.z.setOnes(index_count(problem_.bounds()));
  if (!place_where_defined(x, problem_.margins(settings_.bound_push))) return false;
  // Multipliers of linear rows do not enter the Hessian, and the first step finds them anyway.
  if (std::ranges::count(problem_.shape().linear, false) > 0) estimate_multipliers();
  barrier_.start(settings_.initial_barrier);
  search_.start(at_);
  return true;
}

// Each pair of gap and multiplier is raised to gap z = mu by moving the smaller of the two.
bool BarrierIteration::start_warm(const Point& point, double mu) {
  barrier_.start(mu);
  mu = barrier_.value();
  at_.y = point.y;
  at_.z.resize(index_count(problem_.bounds()));
  double* z = at_.z.data();
  for (const BarrierProblem::Bound& bound : problem_.bounds())
    *z++ = std::max(0.0, -bound.sign * point.z[bound.variable]);
  const Vector central_gaps = mu / at_.z.array().max(std::sqrt(mu));
  if (!place_where_defined(point.x, central_gaps.cwiseMin(problem_.margins(settings_.bound_push)))) return false;
  at_.z = at_.z.array().max(mu / at_.gap.array());
  search_.start(at_);
  return true;
}

bool BarrierIteration::start_at(BarrierIterate at, double mu) {
  at_ = std::move(at);
  if (!problem_.evaluate_values(at_) || !problem_.evaluate_derivatives(at_)) return false;
  barrier_.start(mu);
  search_.start(at_);
  return true;
}

void BarrierIteration::estimate_multipliers() {
  if (at_.y.size() == 0) return;
  if (!directions_.system().least_squares_multipliers(at_, settings_.regularization.least_squares_damping, at_.y) ||
      max_norm(at_.y) > settings_.start.max_multiplier)
    at_.y.setZero();
  at_.lagrangian_gradient(problem_.shape(), at_.y, at_.dual);
}

bool BarrierIteration::resume_at(In x, In gap, double max_violation, bool consult_filter) {
  BarrierIterate next;
  next.x = x;
  next.gap = gap;
  if (!problem_.evaluate_values(next) || next.violation > max_violation) return false;
  if (consult_filter && !search_.filter().admits(next.merit(mu()))) return false;
  next.y.setZero(at_.y.size());
  // The multipliers of the blocked point are suspect: keep their products with the gaps, unless they have blown up.
  next.z = (at_.z.array() * at_.gap.array()).max(mu()) / gap.array();
  if (max_norm(next.z) > settings_.start.max_multiplier) next.z.setOnes();
  if (!problem_.evaluate_derivatives(next)) return false;
  at_ = std::move(next);
  if (!consult_filter) search_.reset();
  directions_.system().forget_radius();
  negligible_steps_ = crawling_steps_ = 0;
  last_step_convex_ = false;
  return true;
}

void BarrierIteration::get_point(Point& point) const {
  point.x = at_.x;
  point.y = at_.y;
  problem_.bound_multipliers(at_, point.z);
}

}  // namespace keel
