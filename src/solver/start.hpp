// From the start that the user gave to one at which the model is defined.
#pragma once

#include "methods/method.hpp"
#include "model/callback_model.hpp"
#include "model/sizes.hpp"
#include "solver/options.hpp"

namespace keel {

/// The start as the user gave it. An empty vector was not given.
using GivenStart = Point;

struct StartContext {
  const Problem& problem;
  const Settings& settings;
  const Sizes& sizes;  ///< As far as they were given.
  CallbackModel& callbacks;
  Model& model;    ///< The callbacks with every first derivative.
  ConvexSet* set;  ///< In which a root is sought, else null.
  AnalysisCache& analyses;
  Budget& budget;
};

struct FoundStart {
  Start start;      ///< In the user's problem.
  Evaluation at;    ///< There.
  Vector stated_x;  ///< Within the bounds, but before any other move. Empty in another set than a box.
};

/// Throws Stop if the model is undefined at the given start, just inside the bounds, and at the nearest point that
/// meets the linear rows.
FoundStart find_start(const StartContext& context, const GivenStart& given);

}  // namespace keel
