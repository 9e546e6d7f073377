#pragma once

#include <optional>

#include "model/elastic_model.hpp"
#include "model/slack_model.hpp"
#include "verdict/case.hpp"

namespace keel {

/// A change of this share is at the level of rounding, even after a long sum.
inline constexpr double kRoundingLevel = 1e-13;
/// Noise is an estimate, and the step that led here had its own.
inline constexpr double kNoiseMargin = 3;
/// A share that is clearly less than the whole. It is also the largest relative error that error bars can excuse.
inline constexpr double kSmall = 1e-2;

/// The conditions for a solution as equations R(w) = 0, with their derivative K at one point.
///
/// Inequalities get slacks and residuals get variables, so that only variables have bounds. The unknowns w are all
/// those variables and then the rows' multipliers. The equations are the entries of the Lagrangian's gradient and then
/// the rows. A search for a root has neither multipliers nor a gradient. A variable that is held on a bound is no
/// unknown, and its entry of the gradient is no equation.
class Conditions {
 public:
  /// The conditions at one point. Nothing here depends on the units of a variable or a function.
  struct Reading {
    Vector w;
    double objective = 0;
    double objective_noise = 0;
    // By equation.
    Vector residual;
    Vector terms;      ///< The sum of the sizes of its terms (Oettli and Prager, 1964).
    Vector own_terms;  ///< The same without the floors.
    Vector noise;      ///< What the case says that noise and differences add.
    /// By unknown: the least change that would matter beside the terms of some equation. It is at least the value.
    Vector sizes;

    /// Of each equation, from rounding and noise.
    [[nodiscard]] Vector error_bars() const;
    /// The same with a margin: a smaller residual may be nothing else.
    [[nodiscard]] Vector negligible() const;
  };

  /// Where z is not zero, and where an inequality's y is not, the bound that its sign points to is held.
  Conditions(const Case& problem, const Point& point);

  [[nodiscard]] const Case& problem() const { return case_; }
  /// Its rows are all c(x) = 0.
  [[nodiscard]] Model& model() const { return *model_; }
  [[nodiscard]] const Shape& shape() const { return model_->shape(); }
  [[nodiscard]] bool has_multipliers() const { return !case_.seeks_root; }
  [[nodiscard]] bool minimizes() const { return has_multipliers() && shape().symmetric; }
  [[nodiscard]] Index user_variables() const { return case_.model.shape().n; }
  [[nodiscard]] Index unknowns() const { return shape().n + (has_multipliers() ? shape().m : 0); }
  /// The number of the first equation that is a row.
  [[nodiscard]] Index first_row() const { return has_multipliers() ? shape().n : 0; }
  [[nodiscard]] const Intervals& bounds() const { return bounds_; }
  [[nodiscard]] const Vector& first_w() const { return first_w_; }
  [[nodiscard]] Point user_point(const Vector& w) const;

  /// Takes K at w. Like read(), it gives nothing where the model is undefined.
  std::optional<Reading> linearize(const Vector& w);
  /// The terms and sizes go by the latest K.
  std::optional<Reading> read(const Vector& w);
  /// Sets the terms and sizes of the latest reading again, for other held variables.
  void measure(Reading& reading);
  /// From now on a tiny unknown counts as no larger than it is, and so gets digits of its own.
  void lower_floors() { floors_ = least_floors_; }
  /// Whether that would change much for a variable.
  [[nodiscard]] bool has_variable_below_floor(const Vector& w) const {
    return (w.array().abs() < kSmall * floors_.array()).head(user_variables()).any();
  }
  [[nodiscard]] double objective_rounding(const Reading& at) const;
  [[nodiscard]] const Vector& jacobian() const { return jacobian_; }
  [[nodiscard]] const Hessian& hessian() const { return hessian_; }

  /// Calls visit(equation, unknown, value) for each entry of K, held or not.
  template <typename Visit>
  void for_each_entry(Visit visit) const;
  /// K v, with zero for what is no equation. NaN where a product of the Hessian is undefined.
  [[nodiscard]] Vector times(const Vector& v) const;

  [[nodiscard]] bool is_held(Index unknown) const { return unknown < shape().n && sides_[unknown] != 0; }
  [[nodiscard]] const Vector& sides() const { return sides_; }
  [[nodiscard]] bool is_equation(Index k) const { return k >= first_row() || sides_[k] == 0; }
  /// With zero for what is no equation.
  [[nodiscard]] Vector of_equations(Vector values) const;
  /// The step that takes the held variables onto their bounds.
  [[nodiscard]] Vector step_to_bounds(const Vector& w) const;
  /// How hard the objective presses a held variable against its bound. Negative if it pulls.
  [[nodiscard]] double push(const Vector& residual, Index j) const { return -sides_[j] * residual[j]; }
  /// Holds the variables that the step takes clearly past a bound, and frees those that it leaves pulled from theirs.
  /// False if there are none.
  bool revise_held(const Reading& at, const Vector& step);
  /// w + step, within the bounds or the set.
  [[nodiscard]] Vector moved(const Vector& w, const Vector& step) const;

 private:
  bool evaluate(Reading& reading);
  void find_floors(const Vector& w, const Vector& noise);
  [[nodiscard]] Vector known_scales(const Vector& w, const Vector& hidden) const;
  [[nodiscard]] Vector terms_with(const Vector& magnitudes) const;
  [[nodiscard]] Vector full_product(const Vector& v) const;

  const Case& case_;
  SlackModel slacks_;
  std::optional<ElasticModel> with_residuals_;
  Model* model_;
  Intervals bounds_;
  Vector first_w_;
  Vector sides_;          ///< By variable: -1 if it is held on its lower bound, 1 on its upper, and else 0.
  Vector constants_;      ///< By row: the size of its bound.
  Pattern inequalities_;  ///< Each with its slack.
  Vector floors_;         ///< By unknown: the least magnitude that it counts as,
  Vector least_floors_;   ///< and the same once they are lowered.
  Vector floor_terms_;    ///< By equation: what the floors added at the first point.
  Evaluation at_;
  Vector jacobian_;
  Hessian hessian_;
};

template <typename Visit>
void Conditions::for_each_entry(Visit visit) const {
  const Index offset = first_row();
  const double* value = jacobian_.data();
  for (const auto [i, j] : shape().jacobian) {
    visit(offset + i, j, *value);
    if (has_multipliers()) visit(j, offset + i, *value);
    ++value;
  }
  if (!has_multipliers()) return;
  const bool is_mirrored = shape().symmetric;
  value = hessian_.values.data();
  for (const auto [i, j] : shape().hessian) {
    visit(i, j, *value);
    if (is_mirrored && i != j) visit(j, i, *value);
    ++value;
  }
}

}  // namespace keel
