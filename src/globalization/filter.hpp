// The acceptance test of Waechter and Biegler's filter line search (Mathematical Programming 106, 2006, section 2.3).
#pragma once

#include <vector>

namespace keel {

/// The two measures that a filter trades against each other.
struct Merit {
  double violation = 0;
  double objective = 0;
};

class Filter {
 public:
  /// Where a line search starts, with the objective's derivative along the step.
  struct Origin {
    Merit merit;
    double slope = 0;
  };

  /// Sets the range of violations from the first point's, which may grow by this factor, and empties the filter.
  void start(double violation, double growth);
  void clear() { entries_.clear(); }
  /// Trial points get the benefit of the doubt for errors of this size (Berahas, Byrd and Nocedal, 2019).
  void allow_for(Merit noise) { noise_ = noise; }

  [[nodiscard]] bool accepts(const Origin& origin, double step_length, Merit trial) const;
  /// Records an accepted step. Unless it reduced the objective as predicted, later points must improve on its origin.
  void record(const Origin& origin, double step_length, Merit accepted);

  /// Bars the points that do not improve on `merit`.
  void add(Merit merit);
  [[nodiscard]] bool admits(Merit trial) const;

  /// No step shorter than this can be accepted, going by the linear models.
  [[nodiscard]] double shortest_step(const Origin& origin) const;

 private:
  [[nodiscard]] Merit at_best(Merit trial) const;

  std::vector<Merit> entries_;
  Merit noise_;
  double small_violation_ = 0;
  double max_violation_ = 0;
};

}  // namespace keel
