#include "methods/interior/barrier_iteration.hpp"

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

constexpr double kMaxEstimatedMultiplier = 1e3;
constexpr double kHeavyRegularization = 1e2;
constexpr double kRunawayViolation = 1e-6;
constexpr double kMinStabilization = 1e-14;
constexpr double kBarrierAfterSaddle = 1e-4;
constexpr int kNegligibleStepsAllowed = 2;
constexpr double kJammedLength = 0.1;
constexpr double kJammedViolation = 1e-7;
// A run of very short steps at an infeasible point is as good as a block.
constexpr double kCrawlingLength = 1e-2;
constexpr double kCrawlingViolation = 1e-4;
constexpr int kCrawlingStepsAllowed = 8;

}  // namespace

BarrierIteration::BarrierIteration(Model& model, const InteriorSettings& settings, double goal, AnalysisCache& analyses)
    : settings_(settings),
      problem_(model),
      newton_(problem_, analyses),
      barrier_(problem_, settings.barrier_rule, goal),
      search_(problem_, newton_) {}

BarrierIteration::Progress BarrierIteration::step() {
  if (!newton_.factor(at_, stabilization())) return Progress::blocked;
  known_convex_ = newton_.regularization() == 0;
  if (!barrier_.aim(at_, newton_, direction_)) return Progress::blocked;

  BarrierLineSearch::Result result = search_.search(at_, direction_, barrier_.targets(), mu());
  if (result == BarrierLineSearch::Result::failed && barrier_.hold(at_) && barrier_.aim(at_, newton_, direction_)) {
    result = search_.search(at_, direction_, barrier_.targets(), mu());
  }
  if (result == BarrierLineSearch::Result::failed) return Progress::blocked;

  if (multipliers_run_away()) {
    at_.z = at_.z.array().min((mu() / at_.gap.array()).max(1.0).min(kMaxEstimatedMultiplier));
    estimate_multipliers();
  }
  const bool cut_by_bounds = last_step().trials == 1 && last_step().primal_length < kJammedLength;
  barrier_.note_jamming(at_, cut_by_bounds && max_norm(at_.c) > kJammedViolation);
  const bool crawling = last_step().primal_length < kCrawlingLength && max_norm(at_.c) > kCrawlingViolation;
  crawling_steps_ = crawling ? crawling_steps_ + 1 : 0;
  if (crawling_steps_ >= kCrawlingStepsAllowed) return Progress::blocked;
  negligible_steps_ = result == BarrierLineSearch::Result::negligible ? negligible_steps_ + 1 : 0;
  if (negligible_steps_ >= kNegligibleStepsAllowed && !barrier_.force_decrease()) return Progress::exhausted;
  return Progress::moved;
}

// Multipliers absorb the regularization of a step, which makes the next Hessian need still more.
bool BarrierIteration::multipliers_run_away() const {
  return newton_.regularization() > kHeavyRegularization && max_norm(at_.y) > kMaxEstimatedMultiplier &&
         max_norm(at_.c) > kRunawayViolation &&
         problem_.dual_residual(at_) > kMaxEstimatedMultiplier * std::max(1.0, max_norm(at_.g));
}

// As in stabilized SQP it shrinks with the residual, which keeps the local rate.
double BarrierIteration::stabilization() const {
  return std::max(settings_.stabilization * std::min(1.0, error().largest()), kMinStabilization);
}

bool BarrierIteration::leave_saddle() {
  if (known_convex_ || !newton_.factor(at_, stabilization()) || newton_.regularization() == 0) return false;
  const double curvature = newton_.negative_curvature(at_, direction_);
  if (curvature == 0 || !search_.descend_curvature(at_, direction_, curvature)) return false;
  barrier_.start(std::max(mu(), kBarrierAfterSaddle * std::min(1.0, -curvature)));
  return true;
}

bool BarrierIteration::place_where_defined(In x, Vector smallest_gaps) {
  for (int attempt = 0; attempt < 12; ++attempt, smallest_gaps /= 10) {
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
  if (!newton_.least_squares_multipliers(at_, at_.y) || max_norm(at_.y) > kMaxEstimatedMultiplier) at_.y.setZero();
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
  if (max_norm(next.z) > kMaxEstimatedMultiplier) next.z.setOnes();
  if (!problem_.evaluate_derivatives(next)) return false;
  at_ = std::move(next);
  if (!consult_filter) search_.reset();
  negligible_steps_ = crawling_steps_ = 0;
  known_convex_ = false;
  return true;
}

void BarrierIteration::get_point(Point& point) const {
  point.x = at_.x;
  point.y = at_.y;
  problem_.bound_multipliers(at_, point.z);
}

}  // namespace keel
