#pragma once

#include <optional>

#include "methods/method.hpp"
#include "model/cached_model.hpp"
#include "model/callback_model.hpp"
#include "model/differences.hpp"
#include "model/quasi_newton_model.hpp"
#include "model/scaled_model.hpp"
#include "solver/options.hpp"

namespace keel {

/// The start as the user gave it. An empty vector was not given.
using GivenStart = Point;

/// The stack of models from the user's callbacks up to what a method sees, and the start in it.
class Formulation {
 public:
  /// Evaluates the start. Throws Stop if the problem is incomplete or is undefined there.
  Formulation(const Problem& problem, const Settings& settings, const GivenStart& given, Budget& budget);

  /// The user's problem, with every derivative there.
  Model& original() { return cached_; }
  Model& for_methods() { return quasi_newton_ ? static_cast<Model&>(*quasi_newton_) : scaled_; }
  [[nodiscard]] const ScaledModel& scaled() const { return scaled_; }
  [[nodiscard]] const Scaling& scaling() const { return scaling_; }
  [[nodiscard]] const CallbackModel& callbacks() const { return callbacks_; }
  /// In the user's problem.
  [[nodiscard]] const Start& start() const { return start_; }

 private:
  Start find_start(const Problem& problem, const GivenStart& given);
  Scaling find_scaling(bool wanted);

  HessianSource hessian_;
  CallbackModel callbacks_;
  DifferencedModel differenced_;
  CachedModel cached_;
  Start start_;
  Scaling scaling_;
  ScaledModel scaled_;
  std::optional<QuasiNewtonModel> quasi_newton_;
};

}  // namespace keel
