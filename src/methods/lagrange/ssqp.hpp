#pragma once

#include <memory>

#include "methods/interior/settings.hpp"
#include "methods/lagrange/settings.hpp"
#include "methods/method.hpp"

namespace keel {

enum class Stabilization { full, subspace, none };

struct SsqpSettings : LagrangeSettings {
  Stabilization stabilization{};
  double min_step = 0;
  Index memory = 0;  ///< R
  bool second_order_correction = false;
  bool raise_c2 = false;

  // From the paper's section 6.
  double descent = 0.1;        ///< rho, with q = 2
  double psi = 0.5;            ///< psi_1(t) = psi_3(t) = psi t, and psi_2(t) = psi t^2
  double penalty_margin = 10;  ///< delta
  double max_penalty = 1e20;   ///< C1 and C2
  double armijo = 0.1;         ///< epsilon and epsilon_1
  double wolfe = 0.9;          ///< epsilon_2
  double short_step = 0.1;     ///< This and the next two are the rule of raise_c2.
  double c2_growth = 10;
  double max_raised_c2 = 1e10;

  /// Under the adaptive rules, count c2's share of the descent when raising c1. The paper's (9) leaves it out, and so
  /// gives a larger c1 than is needed.
  bool least_c1 = true;

  // The BFGS matrix is kept as its updates.
  Index small_size = 1000;              ///< Of variables and rows together, up to which memory is no concern.
  std::size_t small_bfgs_memory = 500;  ///< All of a run in the paper, which ends after that many iterations.
  std::size_t large_bfgs_memory = 10;   ///< As is usual for limited memory.
};

/// Stabilized SQP, globalized by the exact penalty function: Algorithm 3.1 of Izmailov, Solodov and Uskov (Journal of
/// Optimization Theory and Applications 169, 2016). For programs with equalities alone.
std::unique_ptr<Method> make_ssqp(const Task& task, const SsqpSettings& settings,
                                  const InteriorSettings& probe_settings, const Start& start);

}  // namespace keel
