#pragma once

#include <string_view>

#include "methods/interior/barrier_problem.hpp"
#include "methods/interior/settings.hpp"

namespace keel {

/// What the latest step was like.
struct StepRecord {
  std::string_view kind = "start";  ///< For the log alone.
  double size = 0;                  ///< Of the direction in x.
  double slope = 0;                 ///< Of the barrier objective along the direction, if that was searched.
  double primal_length = 0;
  double dual_length = 0;
  int trials = 0;
  int halvings = 0;
  bool was_jammed = false;  ///< See StepReport.
};

/// The point that a line search is looking at, in the barrier problem for one mu.
class TrialPoint {
 public:
  TrialPoint(const BarrierProblem& problem, const InteriorSettings& settings)
      : problem_(problem), rules_(settings.search) {}

  /// Begins the search along a direction.
  void begin(const BarrierIterate& at, const BarrierDirection& direction, double mu);

  /// The fraction-to-the-boundary rule.
  [[nodiscard]] double longest_step(const BarrierDirection& direction) const;
  [[nodiscard]] Filter::Origin origin_of(const BarrierIterate& at, const BarrierDirection& direction) const;

  /// Goes to at + length direction, and evaluates the functions. False if they are undefined.
  bool evaluate(const BarrierIterate& at, const BarrierDirection& direction, double length);
  /// Then gives the point its multipliers and derivatives. False if those are undefined.
  bool complete(const BarrierIterate& at, const BarrierDirection& direction, double length);
  /// Then makes it the iterate.
  void replace(BarrierIterate& at, std::string_view kind);
  /// complete() and replace().
  bool take(BarrierIterate& at, const BarrierDirection& direction, double length, std::string_view kind);

  /// Goes to another length along the direction only if `is_better` holds for the merit there.
  template <typename IsBetter>
  bool try_instead(const BarrierIterate& at, const BarrierDirection& direction, double length, IsBetter is_better) {
    std::swap(point_, spare_);
    if (evaluate(at, direction, length) && is_better(merit())) return true;
    std::swap(point_, spare_);
    return false;
  }

  [[nodiscard]] const BarrierIterate& point() const { return point_; }
  [[nodiscard]] Merit merit() const { return point_.merit(mu_); }
  [[nodiscard]] double mu() const { return mu_; }
  StepRecord& record() { return record_; }
  [[nodiscard]] const StepRecord& record() const { return record_; }

 private:
  [[nodiscard]] double boundary_fraction() const;

  const BarrierProblem& problem_;
  const InteriorSettings::Search& rules_;
  double mu_ = 0;
  BarrierIterate point_;
  BarrierIterate spare_;
  StepRecord record_;
};

}  // namespace keel
