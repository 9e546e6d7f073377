#pragma once

#include "model/cached_model.hpp"
#include "model/fit_model.hpp"

namespace keel {

/// How far the values and first derivatives of the user's problem can be trusted.
///
/// Differences bring their own error bars, and watch for noise from the start. Functions that come with derivatives are
/// taken to be exact, unless a precision was stated, until a method gets stuck and their noise is measured.
class Uncertainty {
 public:
  /// `cache` is the model above `differences`, and `fit` the one below, if any. `precision` is the stated one, or 0.
  /// The references are kept.
  Uncertainty(DifferencedModel& differences, FitModel* fit, CachedModel& cache, const Sizes& sizes, double precision);

  [[nodiscard]] bool is_noisy() const;
  [[nodiscard]] bool has_differences() const {
    return differences_.which().costly_gradient() || differences_.which().jacobian;
  }
  [[nodiscard]] bool is_none() const { return !has_differences() && !is_noisy(); }

  /// Whether verify() has found that a slope jumps.
  [[nodiscard]] bool is_rough() const {
    return differences_.is_rough() || (fit_ != nullptr && fit_->differences().is_rough());
  }
  [[nodiscard]] bool was_measured() const { return values_.measured().size() > 0; }

  // These are for the point of the latest derivatives, where `at` is the evaluation.
  /// What a solution must meet the tolerance in spite of: the differences' error bars, and the rows' noise.
  [[nodiscard]] Errors to_count(const Point& point, const Evaluation& at) const;
  /// What no method can get below: also the noise of the objective, and of derivatives that were supplied.
  [[nodiscard]] Errors to_forgive(const Point& point, const Evaluation& at) const;
  /// The same for weight f + y'c, with any rounding that was measured, and without what a fit's residuals add.
  [[nodiscard]] Errors to_judge(double weight, const Point& point, const Evaluation& at) const;
  /// By variable: the longest step that differences take.
  [[nodiscard]] Vector steps() const;
  /// The diagonal of the Lagrangian's Hessian, as far as differences have shown it.
  [[nodiscard]] Vector differenced_curvatures(const Point& point) const;

  // After true, the derivatives or their errors are no longer what they were.
  /// Takes central differences in place of forward ones.
  bool refine();
  /// Tests the steps of the latest differences, and adds their truncation to the error bars.
  bool verify();
  /// Measures the noise of all functions and supplied gradients.
  bool measure(const Point& point);

 private:
  void add_value_noise(const Point& point, const Evaluation& at, Errors& errors) const;
  void add_gradient_noise(const Point& point, const Evaluation& at, Errors& errors) const;
  /// Of each row's value or terms, and then the objective's; 0 for those that are differenced.
  [[nodiscard]] Vector value_sizes(const Point& point, const Evaluation& at) const;
  /// Of the terms of each entry of the Lagrangian's gradient, if that is supplied.
  [[nodiscard]] Vector gradient_sizes(const Point& point, const Evaluation& at) const;
  [[nodiscard]] bool has_supplied_gradient() const;

  DifferencedModel& differences_;
  FitModel* fit_;
  CachedModel& cache_;
  const Shape& shape_;
  const Sizes& sizes_;
  Precision values_;
  Precision gradient_;
};

}  // namespace keel
