#include "methods/interior/newton_system.hpp"

#include <algorithm>
#include <cmath>

#include "curvature/conjugate_gradients.hpp"
#include "support/contracts.hpp"

namespace keel {

NewtonSystem::NewtonSystem(const BarrierProblem& problem, const InteriorSettings::Iterative& rules,
                           AnalysisCache& analyses)
    : problem_(problem), rules_(rules), kkt_(problem.shape(), analyses) {}

bool NewtonSystem::form(const BarrierIterate& at, In y) {
  KEEL_EXPECTS(at.gap.size() == index_count(problem_.bounds()) && at.z.size() == at.gap.size());
  barrier_diagonal_.setZero(problem_.shape().n);
  for (Index b = 0; b < at.gap.size(); ++b) barrier_diagonal_[problem_.bounds()[b].variable] += at.z[b] / at.gap[b];
  const bool is_defined = problem_.model().hessian(at.x, 1, y, hessian_);
  if (!is_defined) hessian_ = {Vector::Zero(entry_count(problem_.shape().hessian)), {}, {}};
  met_negative_curvature_ = false;
  if (is_matrix_free())
    reduction_ = std::clamp(std::sqrt(problem_.error(at, 0).largest()), rules_.least_reduction, rules_.most_reduction);
  return is_defined;
}

Inertia NewtonSystem::factor(const BarrierIterate& at, Shifts shifts) {
  KEEL_EXPECTS(barrier_diagonal_.size() == at.x.size() && !(shifts.regularization < 0) && !(shifts.stabilization <= 0));
  return kkt_.factor(hessian_, barrier_diagonal_, at.jacobian, shifts.stabilization, shifts.regularization);
}

void NewtonSystem::right_side(const BarrierIterate& at, In targets, double mu, In c, Vector& rhs) const {
  KEEL_EXPECTS(targets.size() == at.gap.size() && c.size() == at.y.size());
  rhs.resize(at.dual.size() + c.size());
  rhs << -at.dual, -c;
  for (Index b = 0; b < at.gap.size(); ++b) {
    const BarrierProblem::Bound& bound = problem_.bounds()[b];
    rhs[bound.variable] +=
        bound.sign * (targets[b] / at.gap[b] - (bound.one_sided ? BarrierProblem::kDamping * mu : 0));
  }
}

bool NewtonSystem::solve(const Vector& rhs, Vector& step, Refinement refinement) {
  step.resize(rhs.size());
  if (!is_matrix_free()) return kkt_.solve(rhs, step, refinement);
  step = rhs;
  using Ending = ConjugateGradients::Ending;
  const Index n = problem_.shape().n;
  const Ending ending =
      ConjugateGradients(kkt_, hessian_.remainder, n).solve(step, {reduction_, rules_.max_steps, radius_});
  distance_ = step.head(n).norm();
  met_negative_curvature_ = met_negative_curvature_ || ending == Ending::negative_curvature;
  return ending != Ending::inaccurate;
}

void NewtonSystem::adapt_radius(double length, bool was_cut) {
  if (!(distance_ > 0)) return;
  if (was_cut) {
    radius_ = std::max(length, rules_.least_shrinking) * distance_;
  } else if (length >= 1) {
    radius_ = std::max(std::isfinite(radius_) ? radius_ : 0, rules_.radius_growth * length * distance_);
  }
}

bool NewtonSystem::complete(const BarrierIterate& at, In targets, BarrierDirection& direction) const {
  direction.gap.restart(at.gap.size());
  direction.z.restart(at.gap.size());
  double sum = direction.xy.sum();
  double barrier_slope = 0;
  for (Index b = 0; const BarrierProblem::Bound& bound : problem_.bounds()) {
    const double of_gap = bound.sign * direction.xy[bound.variable];
    const double of_z = (targets[b] - at.z[b] * of_gap) / at.gap[b] - at.z[b];
    direction.gap.set(b, at.gap[b], of_gap);
    direction.z.set(b, at.z[b], of_z);
    barrier_slope += of_gap * bound.slope(1 / at.gap[b]);
    sum += of_z;
    ++b;
  }
  direction.barrier_slope = barrier_slope;
  return std::isfinite(sum);
}

bool NewtonSystem::least_squares_multipliers(const BarrierIterate& at, double damping, Vector& y) {
  const Shape& shape = problem_.shape();
  hessian_ = {Vector::Zero(entry_count(shape.hessian)), {}, {}};
  if (kkt_.factor(hessian_, Vector::Ones(shape.n), at.jacobian, damping).zero > 0) return false;
  Vector z;
  problem_.bound_multipliers(at, z);
  Vector solution = Vector::Zero(shape.n + shape.m);
  solution.head(shape.n) = -(at.g + z);
  const bool accurate = kkt_.solve(solution, Refinement::rough);
  y = solution.tail(shape.m);
  return accurate;
}

}  // namespace keel
