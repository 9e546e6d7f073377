#pragma once

#include "methods/interior/barrier_iteration.hpp"
#include "model/elastic_model.hpp"

namespace keel {

/// The way out where the barrier iteration is blocked: the same iteration on the elastic subproblem with no objective,
/// which minimizes |c(x)|^2 within the bounds. It is always feasible and its rows are independent.
class Restoration {
 public:
  enum class Progress { moved, stationary, stuck };

  Restoration(Model& model, const BarrierIteration& blocked, const InteriorSettings& settings, AnalysisCache& analyses);

  Progress step();

  [[nodiscard]] const BarrierIteration& solver() const { return solver_; }
  /// The current point in the original model, with the multipliers of the least-squares problem.
  void get_point(Point& point) const;

 private:
  [[nodiscard]] bool is_stationary(double tolerance) const;
  /// Takes each iterate in turn.
  bool is_on_plateau();

  InteriorSettings::Restoration rules_;
  ElasticModel elastic_;
  BarrierIteration solver_;
  bool started_ = false;
  int saddles_ = 0;
  struct {
    double violation = 0;
    int steps = 0;
    bool was_flat = false;
  } plateau_;
};

}  // namespace keel
