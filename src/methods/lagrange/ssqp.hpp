#pragma once

#include <memory>

#include "methods/interior/barrier_solver.hpp"
#include "methods/method.hpp"

namespace keel {

enum class Stabilization { full, subspace, none };

struct SsqpSettings {
  Stabilization stabilization{};
  double max_sigma = 0;
  bool relax_sigma = false;
  double initial_c1 = 0;
  double initial_c2 = 0;
  bool line_search = false;
  bool probe_unbounded = false;
  double min_step = 0;
  Index memory = 0;  ///< R
  bool second_order_correction = false;
  bool raise_c2 = false;
};

/// Stabilized SQP, globalized by the exact penalty function: Algorithm 3.1 of Izmailov, Solodov and Uskov (Journal of
/// Optimization Theory and Applications 169, 2016). For programs with equalities alone.
std::unique_ptr<Method> make_ssqp(const Task& task, const SsqpSettings& settings,
                                  const InteriorSettings& probe_settings, const Start& start);

}  // namespace keel
