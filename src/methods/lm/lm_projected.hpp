#pragma once

#include <memory>

#include "methods/method.hpp"
#include "sets/convex_set.hpp"

namespace keel {

/// `paper` is the algorithm as published. `adaptive` makes its damping and tests independent of the units of F.
enum class LmRules { adaptive, paper };
enum class ThetaRule { constant, shrinking };

struct LmProjectedSettings {
  LmRules rules{};
  bool line_search = false;
  Index memory = 0;  ///< How many values of |F| the line search compares with: the paper's M + 1.
  double theta = 0;
  ThetaRule theta_rule{};
  double max_damping = 0;
  double eta1 = 0;
  double eta2 = 0;
  double eta3 = 0;
};

/// The Levenberg-Marquardt method with inexact projections of Goncalves, Goncalves and Oliveira, local (LMM-IP) and
/// global (G-LMM-IP). It solves the model's rows, which are equalities, over `set`, and ignores any objective.
/// The start is in the set. The model's bounds are those of the set, if that is a box, and empty otherwise.
std::unique_ptr<Method> make_lm_projected(const Task& task, ConvexSet& set, const LmProjectedSettings& settings,
                                          Start start);

}  // namespace keel
