#pragma once

#include <memory>

#include "methods/interior/restoration.hpp"
#include "methods/method.hpp"

namespace keel {

/// The barrier iteration with its restoration phase, for a model whose rows are c(x) = 0.
/// It is the method `interior` once slacks are added, and the subproblem solver of `lcl`.
class TwoPhaseBarrier {
 public:
  /// A warm start takes `mu` as its barrier parameter.
  TwoPhaseBarrier(const Task& task, const InteriorSettings& settings, const Start& start, double mu);

  Outcome step();
  bool leave_saddle();

  [[nodiscard]] const Point& point() const { return point_; }
  /// Infinite during restoration.
  [[nodiscard]] BarrierError error() const;
  [[nodiscard]] double mu() const { return solver_.mu(); }
  [[nodiscard]] bool diverged() const;
  [[nodiscard]] StepReport report() const;

 private:
  Outcome regular_step();
  Outcome restoration_step();

  Task task_;
  InteriorSettings settings_;
  BarrierIteration solver_;
  std::unique_ptr<Restoration> restoration_;
  Point point_;
  StepRecord last_step_;
  bool started_;
};

}  // namespace keel
