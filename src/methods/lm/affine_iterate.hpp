#pragma once

#include "globalization/backtracking.hpp"
#include "methods/lm/settings.hpp"
#include "model/fischer_burmeister.hpp"

namespace keel {

/// The point w of lm-affine with Phi and its derivative there, the merits of the latest points, and a trial point.
class AffineIterate {
 public:
  using Values = FischerBurmeisterSystem::Iterate;

  /// It has no values until a start has succeeded. The settings must outlive it.
  AffineIterate(Model& model, const LmAffineSettings& settings, Point start);

  /// From the point that the constructor got. A cold start replaces the inequalities' multipliers, and is smoothed.
  bool start(bool warm, double smoothing);
  /// Starts afresh from w pushed inside its bounds, by less than `push` if the model is undefined that far in.
  /// False, with nothing changed, if no push will do.
  bool start_at(const Vector& w, double push, double smoothing, double weight);
  bool start_cold(Vector w, double push, double smoothing);

  FischerBurmeisterSystem& system() { return system_; }
  [[nodiscard]] const Intervals& bounds() const { return system_.bounds(); }
  [[nodiscard]] const Values& values() const { return values_; }
  [[nodiscard]] const Point& point() const { return point_; }
  /// Psi = |Phi|^2 / 2, and its gradient.
  [[nodiscard]] double merit() const { return values_.residual.squaredNorm() / 2; }
  [[nodiscard]] const Vector& gradient() const { return gradient_; }
  /// The largest of the latest merits.
  [[nodiscard]] double reference_merit() const { return reference_merit_; }
  /// Of the latest move; zero after a start or a failed search.
  [[nodiscard]] double length() const { return length_; }

  /// It has the point's smoothing and weight. The caller sets its w, within the bounds.
  Values& trial() { return trial_; }
  /// The merit, or infinity if it is undefined or w has not changed.
  double evaluate_trial();
  /// Requires a differentiated trial point.
  void move_to_trial(double length);
  void stay() { length_ = 0; }

 private:
  const LmAffineSettings& settings_;
  FischerBurmeisterSystem system_;
  Values values_;
  Values trial_;
  Point point_;
  Vector gradient_;
  NonmonotoneReference reference_;
  double reference_merit_ = 0;
  double length_ = 0;
};

}  // namespace keel
