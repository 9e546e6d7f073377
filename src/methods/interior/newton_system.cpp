#include "methods/interior/newton_system.hpp"

#include <cmath>

#include "support/contracts.hpp"

namespace keel {

NewtonSystem::NewtonSystem(const BarrierProblem& problem, AnalysisCache& analyses)
    : problem_(problem), kkt_(problem.shape(), analyses) {}

bool NewtonSystem::form(const BarrierIterate& at) {
  KEEL_EXPECTS(at.gap.size() == index_count(problem_.bounds()) && at.z.size() == at.gap.size());
  barrier_diagonal_.setZero(problem_.shape().n);
  for (Index b = 0; b < at.gap.size(); ++b) barrier_diagonal_[problem_.bounds()[b].variable] += at.z[b] / at.gap[b];
  if (problem_.model().hessian(at.x, 1, at.y, hessian_)) return true;
  hessian_ = {Vector::Zero(entry_count(problem_.shape().hessian)), {}, {}};
  return false;
}

Inertia NewtonSystem::factor(const BarrierIterate& at, Shifts shifts) {
  KEEL_EXPECTS(barrier_diagonal_.size() == at.x.size() && !(shifts.regularization < 0) && !(shifts.stabilization <= 0));
  diagonal_ = barrier_diagonal_.array() + shifts.regularization;
  return kkt_.factor(hessian_, diagonal_, at.jacobian, shifts.stabilization);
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
  step = rhs;
  return kkt_.solve(step, refinement);
}

bool NewtonSystem::complete(const BarrierIterate& at, In targets, BarrierDirection& direction) const {
  direction.gap.resize(at.gap.size());
  double* change = direction.gap.data();
  for (const BarrierProblem::Bound& bound : problem_.bounds()) *change++ = bound.sign * direction.xy[bound.variable];
  direction.z = (targets.array() - at.z.array() * direction.gap.array()) / at.gap.array() - at.z.array();
  return std::isfinite(direction.xy.sum() + direction.z.sum());
}

bool NewtonSystem::least_squares_multipliers(const BarrierIterate& at, double damping, Vector& y) {
  const Shape& shape = problem_.shape();
  hessian_ = {Vector::Zero(entry_count(shape.hessian)), {}, {}};
  diagonal_.setOnes(shape.n);
  if (kkt_.factor(hessian_, diagonal_, at.jacobian, damping).zero > 0) return false;
  problem_.bound_multipliers(at, diagonal_);
  Vector solution = Vector::Zero(shape.n + shape.m);
  solution.head(shape.n) = -(at.g + diagonal_);
  const bool accurate = kkt_.solve(solution, Refinement::rough);
  y = solution.tail(shape.m);
  return accurate;
}

}  // namespace keel
