#pragma once

#include "linalg/damped_least_squares.hpp"
#include "verdict/conditions.hpp"

namespace keel {

/// Newton corrections for the conditions, with one factorization of K.
///
/// K is equilibrated by the terms of the equations and the sizes of the unknowns, and then stabilized. Where solutions
/// or multipliers are not isolated, that keeps a correction as short as the distance to them. Where K is only ill
/// conditioned, conjugate residuals take the stabilization out again.
class Corrector {
 public:
  struct Correction {
    Vector step;
    /// Whether it solves the linear equations as far as their errors let one tell. If not, it proves nothing.
    bool is_complete = false;
    /// The stabilized step, if that is far shorter and yet removes most of the residual. Else empty.
    Vector cautious;

    [[nodiscard]] const Vector& to_take() const { return cautious.size() > 0 ? cautious : step; }
  };

  enum class FlatDirections { count, ignore };

  explicit Corrector(const Conditions& conditions);

  /// For the latest K and the variables that are held now. False if it cannot be factored. Curvature below the least
  /// stabilization counts as flat.
  bool factor(const Conditions::Reading& at, double least_stabilization = 0);
  /// Whether the factors show that the curvature along the rows is nowhere negative.
  [[nodiscard]] bool is_convex() const { return is_convex_; }
  /// Whether the latest K and held variables are those of the factors, or nearly.
  [[nodiscard]] bool is_current() const;

  /// About the v for which K v = b.
  Vector solve(const Vector& b);
  Correction correct(const Conditions::Reading& at);
  /// By unknown: how far the error bars of the equations can move the solution.
  Vector error_bars(const Conditions::Reading& at, FlatDirections flat = FlatDirections::count);
  Vector without_flat_part(const Vector& v);
  /// A mixture of the directions along which K is well below its stabilization, as long as the variables' sizes.
  /// Empty if there are none.
  Vector flat_direction(const Conditions::Reading& at);

 private:
  /// To errors of random signs, which are about half of their bars.
  Vector response(const Conditions::Reading& at, int seed);
  bool factor_symmetric(const Conditions::Reading& at, double least_stabilization);
  bool factor_general(const Conditions::Reading& at);
  [[nodiscard]] Vector scaled_entries() const;

  const Conditions& conditions_;
  std::optional<KktSystem> symmetric_;
  std::optional<DampedLeastSquares> general_;
  Vector rows_;     ///< The factors on the equations, and
  Vector columns_;  ///< on the unknowns. They are zero for what is held.
  Vector entries_;  ///< Of K with those factors,
  Vector sides_;    ///< and what was held.
  Hessian hessian_;
  bool is_convex_ = false;
};

}  // namespace keel
