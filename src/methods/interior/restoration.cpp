#include "methods/interior/restoration.hpp"

#include <numeric>

namespace keel {
namespace {

std::vector<Index> all_rows(const Shape& shape) {
  std::vector<Index> rows(shape.m);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

// This penalty gives the multipliers unit size, however small the violation.
ElasticTerms least_squares_terms(const BarrierIterate& at) {
  return {.objective_weight = 0, .multipliers = Vector::Zero(at.c.size()), .penalty = 1 / max_norm(at.c)};
}

InteriorSettings with_monotone_barrier(InteriorSettings settings) {
  settings.barrier_rule = BarrierRule::monotone;
  return settings;
}

}  // namespace

Restoration::Restoration(Model& model, const BarrierIteration& blocked, const InteriorSettings& settings,
                         AnalysisCache& analyses)
    : rules_(settings.restoration),
      elastic_(model, all_rows(model.shape()), least_squares_terms(blocked.iterate()), blocked.iterate().x,
               blocked.iterate()),
      solver_(elastic_, with_monotone_barrier(settings),
              rules_.stationary * std::min(1.0, max_norm(blocked.iterate().c)), analyses) {
  const BarrierIterate& from = blocked.iterate();
  const Point lifted = elastic_.lift({from.x, from.y, Vector::Zero(from.x.size())});
  const double mu = rules_.barrier_share * max_norm(from.c);
  BarrierIterate start;
  start.x = lifted.x;
  start.y = lifted.y;
  start.gap = from.gap;
  start.z = (mu / from.gap.array()).min(1);
  started_ = solver_.start_at(std::move(start), mu);
}

Restoration::Progress Restoration::step() {
  if (!started_) return Progress::stuck;
  const bool moved = !is_stationary(rules_.stationary) && solver_.step() == BarrierIteration::Progress::moved;
  if (moved && !is_on_plateau()) return Progress::moved;
  if (!moved && !is_stationary(rules_.nearly_stationary)) return Progress::stuck;
  // A vanishing Jacobian makes any point stationary, so only second derivatives can tell a minimizer.
  return saddles_++ < rules_.max_saddles && solver_.leave_saddle() ? Progress::moved : Progress::stationary;
}

bool Restoration::is_on_plateau() {
  const double violation = solver_.iterate().f;
  if (std::abs(violation - plateau_.violation) > rules_.plateau_height * violation) plateau_ = {violation};
  const double reach = std::max(1.0, max_norm(solver_.iterate().x));  // Far out, a gentle slope goes a long way.
  plateau_.was_flat = plateau_.was_flat || is_stationary(rules_.plateau_slope / reach);
  return rules_.ends_on_plateau && ++plateau_.steps >= rules_.plateau_steps && plateau_.was_flat;
}

// Relative to the violation, which is about twice the objective, and to the multipliers, which are proportional to it.
bool Restoration::is_stationary(double tolerance) const {
  const BarrierIterate& at = solver_.iterate();
  const BarrierError error = solver_.error();
  return error.dual <= tolerance * max_norm(at.y) &&
         std::max(error.primal, error.complementarity) <= tolerance * at.f * 10;
}

void Restoration::get_point(Point& point) const {
  solver_.get_point(point);
  point = elastic_.project(point);
}

}  // namespace keel
