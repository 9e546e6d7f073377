#pragma once

#include "globalization/filter.hpp"
#include "methods/interior/direction_finder.hpp"
#include "methods/interior/watchdog.hpp"

namespace keel {

/// Backtracking under a filter, with remedies for steps that would be short for no good reason. search() lists its
/// stages in order. Each stage either moves the iterate and returns true, or leaves it to the next.
class BarrierLineSearch {
 public:
  enum class Result { accepted, negligible, failed };

  BarrierLineSearch(const BarrierProblem& problem, const InteriorSettings& settings, DirectionFinder& directions)
      : problem_(problem),
        rules_(settings.search),
        directions_(directions),
        trial_(problem, settings),
        watchdog_(settings) {}

  void start(const BarrierIterate& at);
  /// Forgets all earlier points.
  void reset();

  /// Moves `at` along the direction that aimed at `targets`. While is_watching(), mu must be what it was last.
  Result search(BarrierIterate& at, BarrierDirection& direction, const Vector& targets, double mu);

  [[nodiscard]] bool is_watching() const { return watchdog_.is_watching(); }
  Filter& filter() { return filter_; }
  [[nodiscard]] const StepRecord& record() const { return trial_.record(); }

 private:
  /// Where the search along one direction starts.
  struct Line {
    BarrierIterate& at;
    const BarrierDirection& direction;
    Filter::Origin origin;
    double longest;
  };

  bool take_clipped_step(const Line& line);
  /// Without `targets` there is no second-order correction.
  bool backtrack(const Line& line, const Vector* targets);
  bool take_accepted_step(const Line& line, double length);
  bool take_corrected_step(const Line& line, const Vector& targets);
  bool take_step_that_lowers_error(const Line& line);

  double extend(const Line& line);
  [[nodiscard]] bool is_negligible(const BarrierIterate& at, const BarrierDirection& direction, double length) const;
  [[nodiscard]] bool is_lost_in_rounding(const Line& line) const;

  const BarrierProblem& problem_;
  const InteriorSettings::Search& rules_;
  DirectionFinder& directions_;
  Filter filter_;
  TrialPoint trial_;
  Watchdog watchdog_;
  BarrierDirection altered_;  ///< The direction as clipped or corrected.
  Vector corrected_rows_;
  int error_steps_ = 0;
};

}  // namespace keel
