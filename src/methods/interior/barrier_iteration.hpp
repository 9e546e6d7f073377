#pragma once

#include "methods/interior/barrier_parameter.hpp"
#include "methods/interior/line_search.hpp"

namespace keel {

/// The filter line-search barrier iteration of Waechter and Biegler (2006) with dual stabilization, for a model whose
/// rows are c(x) = 0. It has no restoration phase of its own: it says when it is blocked.
class BarrierIteration {
 public:
  enum class Progress {
    moved,
    blocked,    ///< No step along the Newton direction is acceptable.
    exhausted,  ///< The steps have become too small to change x.
  };

  /// `goal` is the optimality error that is expected to be small enough.
  BarrierIteration(Model& model, const InteriorSettings& settings, double goal, AnalysisCache& analyses);
  BarrierIteration(const BarrierIteration&) = delete;
  BarrierIteration& operator=(const BarrierIteration&) = delete;

  // Each start is false if it found no nearby interior point at which the model is defined.
  bool start_cold(In x);
  /// Stays as near to the point and its multipliers as the barrier parameter mu allows.
  bool start_warm(const Point& point, double mu);
  /// From an interior point with its x, gap, y and z set.
  bool start_at(BarrierIterate at, double mu);

  Progress step();
  /// Later steps, and the error that steers them, forgive this much.
  void allow_for(const ValueNoise& noise) {
    problem_.allow_for(noise);
    search_.filter().allow_for({noise.violation, noise.objective});
  }

  /// Moves along a direction of negative curvature, if the latest step met any and there is one here.
  bool leave_saddle();

  /// Bars the current point and its neighbours from being returned to.
  void bar_current_point() { search_.filter().add(at_.merit(mu())); }
  /// Goes on from another x and its gaps, if the violation there is below the given one and the filter agrees.
  bool resume_at(In x, In gap, double max_violation, bool consult_filter);

  [[nodiscard]] const BarrierIterate& iterate() const { return at_; }
  void get_point(Point& point) const;
  [[nodiscard]] BarrierError error() const { return problem_.error(at_, 0); }
  [[nodiscard]] double mu() const { return barrier_.value(); }
  [[nodiscard]] Shifts shifts() const { return directions_.shifts(); }
  [[nodiscard]] const StepRecord& last_step() const { return search_.record(); }

 private:
  bool place_where_defined(In x, Vector smallest_gaps);
  void estimate_multipliers();
  void adapt_damping();
  void reset_runaway_multipliers();
  Progress judge(BarrierLineSearch::Result result);

  InteriorSettings settings_;  ///< The members below refer to it.
  BarrierProblem problem_;
  DirectionFinder directions_;
  BarrierParameter barrier_;
  BarrierLineSearch search_;
  BarrierIterate at_;
  BarrierDirection direction_;
  int negligible_steps_ = 0;
  int crawling_steps_ = 0;
  bool last_step_convex_ = false;
};

}  // namespace keel
