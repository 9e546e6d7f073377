// From the start that the user gave to one at which the model is defined.
#pragma once

#include "methods/method.hpp"
#include "model/callback_model.hpp"
#include "solver/options.hpp"

namespace keel {

/// The start as the user gave it. An empty vector was not given.
using GivenStart = Point;

struct StartContext {
  const Problem& problem;
  const Settings& settings;
  CallbackModel& callbacks;
  Model& model;    ///< The callbacks with every first derivative.
  ConvexSet* set;  ///< In which a root is sought, else null.
  AnalysisCache& analyses;
  Budget& budget;
};

/// The start in the user's problem, with `at` the evaluation there. Throws Stop if the model is undefined there, just
/// inside the bounds, and at the nearest point that meets the linear rows.
Start find_start(const StartContext& context, const GivenStart& given, Evaluation& at);

}  // namespace keel
