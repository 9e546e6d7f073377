#pragma once

#include <optional>

#include "methods/interior/newton_system.hpp"
#include "methods/interior/settings.hpp"

namespace keel {

/// Chooses the regularization d and the stabilization s, from what the factorizations and solves have shown so far.
/// It does no linear algebra.
class ShiftPolicy {
 public:
  ShiftPolicy(const InteriorSettings& settings, bool has_rows) : rules_(settings.regularization), has_rows_(has_rows) {}

  [[nodiscard]] Shifts shifts() const { return shifts_; }
  /// Whether d has grown past all use.
  [[nodiscard]] bool is_exhausted() const { return !(shifts_.regularization < rules_.most); }

  /// Whether the inertia has called for the latest d, and not just rounding.
  [[nodiscard]] bool needed_convexifying() const { return nonconvex_run_ > 0; }

  /// The first shifts to try at a new point, with s near the one asked for.
  void begin_iteration(double stabilization, bool has_hessian);
  /// The block -sI alone gives m negative eigenvalues, so `too_few_negative` means that rounding has swallowed s.
  void after_wrong_inertia(bool too_few_negative);
  /// Once an iteration, when its first factorization has the right inertia.
  void after_right_inertia();
  void after_inaccurate_solve();
  /// `enough` is a d that would have kept the step within reason.
  void after_long_step(double enough);
  /// The next iteration's d is to be this much above the latest. It then fades as any other does.
  void damp_more(double amount) { damping_ = shifts_.regularization + amount; }

  /// Asked once an iteration: whether a smaller s may be tried in it.
  bool may_loosen();
  /// The shifts to try if a step leaves too much of this violation, and s can still fall.
  [[nodiscard]] std::optional<Shifts> loosened(double left, double violation) const;
  void after_loosening(bool helped);

 private:
  bool raise_stabilization();
  void raise_regularization();

  const InteriorSettings::Regularization& rules_;
  bool has_rows_;
  Shifts shifts_;
  Shifts needed_;                   ///< What rounding has called for lately.
  double last_regularization_ = 0;  ///< The latest that the inertia called for.
  double damping_ = 0;              ///< The least d of the next iteration.
  double stabilization_share_ = 1;  ///< Of what is asked for.
  int nonconvex_run_ = 0;
  int loosening_pause_ = 0;
};

}  // namespace keel
