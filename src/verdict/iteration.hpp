#pragma once

#include "verdict/corrector.hpp"

namespace keel {

/// Newton's method on the conditions, without a line search. It gathers the evidence, and grades nothing.
class Iteration {
 public:
  Iteration(const Case& problem, const Point& point) : conditions_(problem, point), corrector_(conditions_) {}

  /// Finds the correction at the first point, for the first guess at the active set. False if there is none.
  bool begin();
  /// Revises the active set until the correction bears it out. False if the effort runs out first.
  bool settle_active_set();
  /// Takes the correction, and finds the next one. False if that gains nothing, and the point then stays.
  bool step();

  /// Goes on with lowered floors. False if they change nothing, or no correction is found.
  bool sharpen();

  [[nodiscard]] const Conditions& conditions() const { return conditions_; }
  [[nodiscard]] Conditions& conditions() { return conditions_; }
  [[nodiscard]] Corrector& corrector() { return corrector_; }
  [[nodiscard]] const Conditions::Reading& at() const { return at_; }
  [[nodiscard]] const Corrector::Correction& correction() const { return correction_; }
  [[nodiscard]] bool has_moved() const { return at_.w != conditions_.first_w(); }

  /// Whether each equation holds to this share of its terms, beyond what is negligible.
  [[nodiscard]] bool holds_within(double share) const;
  /// Whether a held variable is short of its bound, and no step has shown that the push on it lasts.
  [[nodiscard]] bool has_fading_push() const { return has_fading_push_; }
  /// Whether the conditions stay as linear as K has them, if the variables with these values are put at zero.
  bool is_linear_to_zero(const Vector& values);
  /// Whether the gradient changes as fast as K says, over the shortest distance that rounding allows.
  bool has_true_terms();
  /// Whether steps gain nothing though the conditions are linear, as errors of the functions would have it.
  [[nodiscard]] bool is_stagnant() const { return is_steady_ && correction_.is_complete; }
  /// By unknown: how far the corrections will still take it, going by the last two. Infinite where they do not shrink.
  [[nodiscard]] Vector distances() const;

 private:
  bool correct();
  std::optional<Conditions::Reading> read_after(Vector step);
  std::optional<Conditions::Reading> read_at_zeros();
  std::optional<Conditions::Reading> read_at_limit();
  [[nodiscard]] bool leaves_constant(const Conditions::Reading& there) const;
  [[nodiscard]] bool is_higher(const Conditions::Reading& there) const;
  [[nodiscard]] bool gains(const Conditions::Reading& there);
  [[nodiscard]] double length(const Vector& step) const;
  [[nodiscard]] double backward_error(const Vector& residual) const;

  Conditions conditions_;
  Corrector corrector_;
  int factorizations_ = 0;
  int uphill_steps_ = 0;
  Conditions::Reading at_;
  Corrector::Correction correction_;
  Vector previous_;         ///< The correction that led here. Empty if something else did.
  bool is_steady_ = false;  ///< Whether K has hardly changed along it.
  bool has_fading_push_ = false;
};

}  // namespace keel
