#pragma once

#include "globalization/adaptive_damping.hpp"

namespace keel {

/// `paper` is the algorithm as published. Most of what it changes are the defaults of other options.
enum class LagrangeRules { adaptive, paper };

/// What ssqp and the two Levenberg-Marquardt methods each have their own copy of. Options set the first members.
struct LagrangeSettings {
  LagrangeRules rules{};
  double max_sigma = 0;
  bool relax_sigma = false;
  double initial_c1 = 0;
  double initial_c2 = 0;
  bool line_search = false;
  bool probe_unbounded = false;

  // Of relax_sigma. The factor is at most 1, so sigma never exceeds the published one.
  DampingRates relaxation{.first = 1, .least = 1e-30, .most = 1, .rise = 10, .fall = 1e3};
  double held_back = 0.5;  ///< A step whose linearization keeps this share of the residual is short of Newton's.
  double accurate = 0.1;   ///< The relative error of a linearization that would have borne a longer step.

  // Of probe_unbounded.
  double suspicious_fall = 1e4;  ///< An objective this many times its first size below zero may be unbounded.
  int probe_iterations = 200;    ///< Ample for a diverging run of the interior method, whose steps grow geometrically.
};

}  // namespace keel
