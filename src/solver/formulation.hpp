#pragma once

#include <memory>
#include <optional>

#include "model/callback_model.hpp"
#include "model/gauss_newton_model.hpp"
#include "model/matrix_free_model.hpp"
#include "model/pairs.hpp"
#include "model/quadratic_model.hpp"
#include "model/quasi_newton_model.hpp"
#include "model/reformulation.hpp"
#include "model/secant_model.hpp"
#include "solver/methods.hpp"
#include "solver/scaling.hpp"
#include "solver/start.hpp"
#include "solver/uncertainty.hpp"

namespace keel {

/// A Stop before any method began, with what was known by then.
struct StopAtStart : Stop {
  StopAtStart(const Stop& stop, const EvaluationCounts& counts, double objective)
      : Stop(stop), counts(counts), objective(objective) {}

  EvaluationCounts counts;
  double objective;  ///< At the given start, or NaN.
};

/// The stack of models from the user's callbacks up to what a method sees, and the start in it. The top of the stack,
/// which holds the units and the choice of Hessian, may change between methods.
class Formulation {
 public:
  /// Evaluates the start. Throws Stop if the problem is incomplete, does not suit the method, or is undefined there.
  Formulation(const Problem& problem, const Settings& settings, const GivenStart& given, AnalysisCache& analyses,
              CurvatureHistory& history, Budget& budget);

  /// The user's problem, with every derivative there.
  CachedModel& original() { return cached_; }
  /// The same, for the Hessian that its callbacks give.
  Model& with_own_hessian() { return quadratic_; }
  /// The set of a search for a root, or null.
  ConvexSet* set() { return set_.get(); }
  /// The same on the chosen branch, if there is one.
  Model& on_branch() { return original_branch_ ? static_cast<Model&>(*original_branch_) : cached_; }
  /// The user's problem for probes, which are not to displace what is remembered of the iterate.
  DifferencedModel& uncached() { return differenced_; }
  /// Null unless the problem is one.
  FitModel* fit() { return fit_ ? &*fit_ : nullptr; }
  Scaling& scaling() { return scaling_; }
  Uncertainty& uncertainty() { return uncertainty_; }
  [[nodiscard]] const CallbackModel& callbacks() const { return callbacks_; }
  CallbackModel& callbacks() { return callbacks_; }
  /// In the user's problem.
  [[nodiscard]] Start start() const;
  [[nodiscard]] bool starts_warm() const { return start_.warm; }
  [[nodiscard]] const Vector& start_x() const { return start_.point.x; }
  [[nodiscard]] double objective_at_start() const { return objective_at_start_; }
  [[nodiscard]] bool seeks_root() const { return seeks_root_; }

  /// Rebuilds the top of the stack, which no method may be using. `wanted` may be `quasi_newton` or `products`.
  /// Once a Hessian callback has been given up for refusing, it is not used again.
  void use(const Sizes& sizes, HessianSource wanted = HessianSource::automatic);
  /// Confines the methods to a branch, or with none gives them the pairs. use() must follow.
  void choose(Branch branch);
  [[nodiscard]] bool hessian_keeps_refusing() const;
  /// For when the latest derivatives have proved inexact.
  void forget_latest_derivatives();

  /// In the methods' model, at the point of the latest derivatives.
  ValueNoise noise_at(const Point& point);

  [[nodiscard]] Model& for_methods() const { return reformulation_->model(); }
  /// Valid until the next use().
  RootSearch root_search();
  [[nodiscard]] bool has_true_hessian() const { return is_true(hessian_) && !quasi_newton_; }
  /// Whether the methods' Hessian is a quasi-Newton matrix with a remainder.
  [[nodiscard]] bool is_matrix_free() const { return matrix_free_.has_value(); }
  /// Whether use() can choose between the user's Hessian and its products.
  [[nodiscard]] bool has_exact_hessian() const { return hessian_ == HessianSource::exact; }
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  /// Between the user's problem and the methods' model.
  [[nodiscard]] const Reformulation& conversion() const { return *reformulation_; }

 private:
  static bool is_true(HessianSource source) {
    return source == HessianSource::exact || source == HessianSource::differences;
  }
  Model& with_hessian(bool quasi_newton, bool matrix_free);

  HessianSource hessian_;
  bool seeks_root_;
  Index quasi_newton_memory_;
  CurvatureHistory& history_;
  Scaling scaling_;
  CallbackModel callbacks_;
  std::optional<FitModel> fit_;
  DifferencedModel differenced_;
  CachedModel cached_;
  QuadraticModel quadratic_;
  Uncertainty uncertainty_;
  std::unique_ptr<ConvexSet> set_;
  Start start_;  ///< A cold one has no multipliers here, since they are zero.
  double objective_at_start_ = std::numeric_limits<double>::quiet_NaN();

  Sizes sizes_;
  std::optional<QuasiNewtonModel> quasi_newton_;
  std::optional<MatrixFreeModel> matrix_free_;
  std::optional<SecantModel> secant_;
  std::optional<GaussNewtonModel> gauss_newton_;
  Branch branch_;
  std::optional<BranchModel> original_branch_;
  std::optional<BranchModel> methods_branch_;
  std::optional<Reformulation> reformulation_;
  std::optional<Reformulation> residuals_;
  std::unique_ptr<ConvexSet> scaled_box_;
};

}  // namespace keel
