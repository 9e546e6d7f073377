#pragma once

#include <memory>
#include <optional>

#include "model/cached_model.hpp"
#include "model/callback_model.hpp"
#include "model/differences.hpp"
#include "model/quadratic_model.hpp"
#include "model/quasi_newton_model.hpp"
#include "model/reformulation.hpp"
#include "solver/options.hpp"
#include "solver/start.hpp"

namespace keel {

/// The stack of models from the user's callbacks up to what a method sees, and the start in it.
///
/// A search for a root in a set gets its equations as they stand: scaling them would change which point has the least
/// residual.
class Formulation {
 public:
  /// Evaluates the start. Throws Stop if the problem is incomplete, does not suit the method, or is undefined there.
  Formulation(const Problem& problem, const Settings& settings, const GivenStart& given, AnalysisCache& analyses,
              Budget& budget);

  /// The user's problem, with every derivative there.
  Model& original() { return cached_; }
  Model& for_methods();
  /// The set in which a root is sought, else null.
  [[nodiscard]] ConvexSet* set() const { return set_.get(); }
  [[nodiscard]] bool has_true_hessian() const { return hessian_ != HessianSource::quasi_newton; }
  [[nodiscard]] const Sizes& sizes() const { return sizes_; }
  [[nodiscard]] const CallbackModel& callbacks() const { return callbacks_; }
  /// In the user's problem.
  [[nodiscard]] const Start& start() const { return start_; }

  // Between the user's problem and the methods' model.
  [[nodiscard]] Point to_methods(Point point) const;
  void from_methods(const Point& methods_point, Point& point) const;
  [[nodiscard]] Vector rows_to_methods(const Vector& values) const;

 private:
  HessianSource hessian_;
  CallbackModel callbacks_;
  DifferencedModel differenced_;
  CachedModel cached_;
  QuadraticModel quadratic_;
  std::unique_ptr<ConvexSet> set_;
  Start start_;
  Sizes sizes_;
  std::optional<Reformulation> reformulation_;
  std::optional<QuasiNewtonModel> quasi_newton_;
};

}  // namespace keel
