#pragma once

#include <optional>

#include "model/adaptive_differences.hpp"
#include "model/cached_model.hpp"
#include "model/errors.hpp"

namespace keel {

/// Which derivatives to replace by differences.
struct Differenced {
  bool gradient = false;
  bool jacobian = false;
  bool hessian = false;
  /// The inner model's gradient itself rests on differences, as that of a fit may.
  bool below = false;
  bool rows_share_units = false;

  /// Whether each gradient costs a round of differences.
  [[nodiscard]] bool costly_gradient() const { return gradient || below; }
};

/// What to do with a measured curvature that is only the jump of a slope.
enum class AtKinks { keep, drop };

/// Gives a model the derivatives that it lacks. Where both the objective and dense rows need differences, they are
/// evaluated at the same points, one after the other, so that a simulation can serve both from one run.
class DifferencedModel final : public ModelWrapper {
 public:
  /// `sizes` are watched, not copied. `precision` is the relative error of the values, or 0 to measure it.
  DifferencedModel(Model& inner, Differenced which, const Sizes& sizes, double precision, const Foresights& ahead = {});

  bool objective(In x, double& value) override { return base().objective(x, value); }
  bool constraints(In x, Out values) override { return base().constraints(x, values); }
  bool gradient(In x, Out values) override;
  bool jacobian(In x, Out values) override;
  bool hessian(In x, double weight, In y, Hessian& out) override;

  [[nodiscard]] const Differenced& which() const { return which_; }
  /// Null unless the Jacobian is differenced.
  [[nodiscard]] const AdaptiveDifferences* of_rows() const { return rows_ ? &*rows_ : nullptr; }
  /// Whether the gradient is a variational problem's F, and differences of it are taken.
  [[nodiscard]] bool differences_field() const { return field_.has_value(); }

  // These concern the point of the latest first derivatives, and only the functions that are differenced.
  /// Adds the differences' error bars and, if it is above rounding, the values' noise.
  void add_errors(double weight, In y, Errors& errors) const;
  /// Adds the rounding of the values that are not noisy.
  void add_rounding(Errors& errors) const;
  /// Raises each variable's step to the longest that its differences take.
  void lengthen_to_steps(Vector& steps) const;
  /// Zeroes the entries, of derivatives or of their changes, that are within a few error bars of zero.
  void drop_insignificant(Out gradient, Out jacobian) const;
  /// Zeroes the entries of the Jacobian that have no right digit.
  void drop_lost_slopes(Out jacobian) const;
  void drop_insignificant_of_field(Out jacobian) const;
  /// The diagonal of the Hessian of weight f + y'c, as far as central differences have shown it.
  [[nodiscard]] Vector curvatures(double weight, In y, AtKinks at_kinks) const;
  [[nodiscard]] bool is_noisy() const;
  [[nodiscard]] bool is_rough() const {
    return (objective_ && objective_->is_rough()) ||
           (rows_ && rows_->is_rough() && (shape().has_multipliers || which_.rows_share_units));
  }
  void ignore_rows(const Flags& rows) {
    if (rows_) rows_->ignore(rows);
  }
  // See AdaptiveDifferences. After true, derivatives that were remembered are out of date.
  bool refine();
  bool verify();
  bool review();

 private:
  Model& base() { return remembered_ ? *remembered_ : inner(); }
  bool differentiate_objective(In x);
  bool differentiate_rows(In x);
  bool difference_lagrangian_gradient(In x, double weight, In y, Hessian& out);
  /// Where the objective is the last function.
  [[nodiscard]] const AdaptiveDifferences& with_objective() const { return joint_ ? *rows_ : *objective_; }

  Differenced which_;
  const Sizes& sizes_;
  double precision_;
  bool joint_;
  std::optional<CachedModel> remembered_;  ///< The values at the points that are not differences' own.
  std::optional<AdaptiveDifferences> objective_;
  std::optional<AdaptiveDifferences> rows_;
  std::optional<AdaptiveDifferences> field_;
  std::optional<Stencil> hessian_;
};

}  // namespace keel
