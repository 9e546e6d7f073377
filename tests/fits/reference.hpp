// Data to fit, and what the textbook formulas make of them.
#pragma once

#include <limits>

#include "fit_session.hpp"

inline constexpr double kUndetermined = std::numeric_limits<double>::infinity();

/// Eight points near the line 1 + 2 t, at t = 0, 1, ..., 7.
inline constexpr double kHeights[] = {1.2, 2.7, 5.3, 6.9, 9.4, 10.6, 13.1, 14.8};

/// The residuals model(x, t) - height of those points.
Fit::Formulas through_points(const std::function<Jet(const Jets& x, double t)>& model);
/// x0 + x1 t, from 0.
Fit line_fit();

/// The closed form of the regression of those points on a line.
struct Line {
  explicit Line(const Values& weights = Values(8, 1));

  double intercept;
  double slope;
  double deviation;
  double intercept_error;
  double slope_error;
  double covariance;
};

/// The loss of a weighted residual, by the manual's formulas.
Jet loss_of(const Fit& fit, const Jet& residual);
/// The sum of the losses, with its derivatives.
Jet objective_of(const Fit& fit, const Values& x);

/// s^2 times the leading block of the inverse of [J'WJ, B'; B, 0], where B has the gradients of `held`.
Values dense_covariance(const Fit& fit, const Values& x, const Jets& held = {});
Values roots_of_diagonal(const Values& matrix);
