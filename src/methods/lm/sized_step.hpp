#pragma once

#include "methods/lm/projected_rules.hpp"

namespace keel {

/// The Levenberg-Marquardt step of lm-projected's adaptive rules: equation (34), with each unknown's step measured
/// against its size, and with the unknowns that a box stops held there. Vectors are compact.
class SizedStep : ProjectedParts {
 public:
  explicit SizedStep(const ProjectedParts& parts) : ProjectedParts(parts) {}

  /// False if the step is not finite.
  bool solve(double damping);
  [[nodiscard]] const Vector& step() const { return step_; }
  /// The damping over |F|^2 that would have about halved the step. It may not be finite.
  [[nodiscard]] double halving_factor() const { return halving_factor_; }

  /// In a curved valley a long step climbs the wall. Chord steps with the factors at hand bring it back to the floor,
  /// as a second-order correction does. Requires that the search aims at the step, for which the linearization
  /// promises the decrease `predicted`. True if it has moved to a good point.
  bool follow_curvature(double predicted);
  /// Of the step, relative to its unknown's size.
  [[nodiscard]] double longest_entry() const { return longest_entry_; }

 private:
  void choose_sizes();

  Vector sizes_;  ///< Zero holds an unknown.
  Vector step_;
  double longest_entry_ = 0;
  double halving_factor_ = 0;
};

}  // namespace keel
