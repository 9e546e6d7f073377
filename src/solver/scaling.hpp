#pragma once

#include "model/fit_model.hpp"
#include "model/sizes.hpp"

namespace keel {

/// The sizes of one solve: those that the user gave, and those found at the start or, if they prove wrong, later.
/// Points are in the user's problem. With the option scaling off, every size stays 1.
class Scaling {
 public:
  /// What the sizes depend on, besides the problem.
  struct Use {
    bool enabled;
    bool has_true_hessian;
    /// A search for a root gets its rows as they stand, since weights would change which point has the least residual.
    bool seeks_root;
    bool has_hessian_products;
  };

  /// A size that is off by a smaller factor is not worth a restart.
  static constexpr double kRevision = 100;

  Scaling(const Problem& problem, Use use);

  [[nodiscard]] bool is_enabled() const { return use_.enabled; }
  /// In which methods work.
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  /// In which progress is measured. A function that was found to be large keeps the unit 1, which is only stricter.
  [[nodiscard]] const Sizes& units() const { return units_; }

  /// By row: the terms that its rounding shows, if it holds everywhere, and else 0. Empty without scaling.
  [[nodiscard]] const Vector& identity_terms() const { return identity_terms_; }
  [[nodiscard]] bool is_row_given(Index i) const;

  /// `at` is the evaluation at x. `stated` is the start before it was moved to where the model is defined.
  void find(DifferencedModel& model, FitModel* fit, const Vector& x, const Vector& stated, const Evaluation& at);

  /// Takes new sizes at x, where these lengths suit the variables better than the sizes so far. Given sizes stay.
  /// True if any has changed.
  bool revise(DifferencedModel& model, const Vector& x, const Vector& lengths);

  /// The variables' sizes that were not chosen at the start: those that were found, or else those that they came in.
  [[nodiscard]] bool has_other_units() const { return other_variables_.has_value(); }
  [[nodiscard]] bool uses_other_units() const { return chosen_.has_value(); }
  [[nodiscard]] const Sizes& chosen_sizes() const { return chosen_ ? chosen_->first : sizes_; }
  /// Changes to those, with the functions' sizes at the start x, or back.
  void swap_units(DifferencedModel& model, const Vector& x);

  /// Sizes for methods as the values at x suggest, which is worth a try if some are far above their sizes.
  [[nodiscard]] bool has_outgrown(const Vector& x) const;
  Sizes in_units_of(DifferencedModel& model, const Vector& x) const;

 private:
  [[nodiscard]] bool may_scale_variables() const { return problem_.domain.kind == Domain::Kind::box; }
  [[nodiscard]] bool is_variable_given(Index j) const;
  [[nodiscard]] Sizes given() const;
  void find_variables(DifferencedModel& model, const Vector& x, const Vector& stated, const Evaluation& at);
  void find_variables(FitModel& fit, const Vector& x, const Vector& stated);
  void find_functions(DifferencedModel& model, const Vector& x, const Evaluation& at);
  void find_field(const Shape& shape, const Vector& derivative);
  /// Gives the functions their sizes for these variables: the given ones, or else those at x.
  Vector complete(DifferencedModel& model, const Vector& x, const Evaluation& at, Sizes& sizes) const;
  void complete(DifferencedModel& model, const Vector& x, Sizes& sizes) const;

  const Problem& problem_;
  Use use_;
  Sizes sizes_;
  Sizes units_;
  Vector identity_terms_;
  bool weighs_roots_ = false;   ///< Whether a search for a root has proved to need sizes for its rows.
  Vector suggested_variables_;  ///< Sizes that were found at the start, and too near to 1 to be taken.
  std::optional<Vector> other_variables_;
  std::optional<std::pair<Sizes, Sizes>> chosen_;  ///< The sizes and units to go back to.
};

}  // namespace keel
