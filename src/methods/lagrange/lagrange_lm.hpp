#pragma once

#include <memory>

#include "methods/interior/settings.hpp"
#include "methods/lagrange/settings.hpp"
#include "methods/method.hpp"

namespace keel {

enum class SigmaRule {
  capped,      ///< min(max_sigma, |Phi|^2)
  reciprocal,  ///< |Phi|^2 up to max_sigma, and max_sigma^4 / |Phi|^2 beyond
};

struct LagrangeLmSettings : LagrangeSettings {
  SigmaRule sigma_rule{};

  // From the paper's section 6.
  double descent = 1e-9;           ///< rho
  double descent_exponent = 2.1;   ///< tau
  double feasibility_share = 0.1;  ///< nu
  double penalty_margin = 1;       ///< delta
  double armijo = 0.01;            ///< epsilon
};

enum class LmMerit { penalty, residual };

/// Levenberg-Marquardt steps on the Lagrange system, globalized by the exact penalty function or by the residual:
/// Algorithms 1 and 2 of Izmailov, Solodov and Uskov, which docs/methods.md cites.
/// For programs with equalities alone.
std::unique_ptr<Method> make_lagrange_lm(LmMerit merit, const Task& task, const LagrangeLmSettings& settings,
                                         const InteriorSettings& probe_settings, const Start& start);

}  // namespace keel
