#include "solver/remedies.hpp"

#include <array>
#include <limits>

#include "solver/auto_settings.hpp"

namespace keel {
namespace {

constexpr int kUnlimited = std::numeric_limits<int>::max();

Start warm_start(const Assessment& at) { return {at.point, true}; }

/// Whether the first method was already lm-projected from the user's start.
bool began_with_search(const Situation& s) { return first_method(s.problem) == MethodName::lm_projected; }

/// The size that each row of the methods' model would need to undo its scaling, where that was down.
Vector undoing_sizes(const Situation& s) {
  return s.formulation.rows_to_methods(Vector::Ones(s.problem.m)).cwiseMin(1);
}

// In opposite pairs, first near the user's start and then far from it.
Start scattered_start(const Situation& s) {
  Start start = s.formulation.start();
  const bool near = s.earlier_tries < 2;
  const double distance = (near ? kAuto.near_scatter : kAuto.far_scatter) * (s.earlier_tries % 2 == 0 ? -1 : 1);
  start.point.x = probe_point(s.problem.variables, start.point.x, distance, near ? 1 : 2);
  return start;
}

constexpr auto kRemedies = std::to_array<Remedy>({
    // Near a solution what holds the others back is degeneracy, which Levenberg-Marquardt steps do not mind.
    {"finishing on the active set", kUnlimited,
     [](const Situation& s) {
       const double wanted = std::min(kAuto.near_solution, kAuto.finish_again * s.error_before_finish);
       return s.minimizes() && s.formulation.has_true_hessian() && s.records.closest().error() < wanted;
     },
     [](const Situation& s) {
       return Stage{.method = MethodName::lm_penalty, .start = warm_start(s.records.closest()), .on_active_set = true};
     }},

    {"seeking a feasible point from the best one", 1,
     [](const Situation& s) {
       return !s.found_feasible() && (s.seems_infeasible || !s.minimizes()) && !began_with_search(s);
     },
     [](const Situation& s) {
       return Stage{MethodName::lm_projected, primal_start(s.records.best())};
     }},

    // The violation of linear rows is convex, so its local minimum is the verdict.
    {"the linear rows contradict each other", 1,
     [](const Situation& s) { return !s.found_feasible() && s.seems_infeasible && !s.problem.has_nonlinear_rows(); },
     nullptr},

    // Rows that were scaled down for a steep start may weigh too little to be met. That is quick to find out.
    {"starting again with steep rows in their own units", 1,
     [](const Situation& s) { return s.minimizes() && !s.found_feasible() && (undoing_sizes(s).array() < 1).any(); },
     [](const Situation& s) {
       return Stage{.method = MethodName::interior, .start = s.formulation.start(), .row_sizes = undoing_sizes(s)};
     }},

    {"taking another path from the best point", 1, [](const Situation& s) { return s.minimizes(); },
     [](const Situation& s) {
       const bool near = s.records.closest().error() < kAuto.near_solution;
       return Stage{MethodName::lcl, near ? warm_start(s.records.closest()) : primal_start(s.records.best())};
     }},

    // The next three go back to the user's start, since the path so far may itself be the trouble.
    {"starting again with the monotone barrier rule", 1, [](const Situation&) { return true; },
     [](const Situation& s) {
       return Stage{.method = MethodName::interior, .start = s.formulation.start(), .monotone = true};
     }},

    {"seeking a feasible point from the start", 1,
     [](const Situation& s) { return !s.found_feasible() && !began_with_search(s); },
     [](const Situation& s) {
       return Stage{MethodName::lm_projected, s.formulation.start()};
     }},

    {"taking another path from the start", 1, [](const Situation& s) { return s.minimizes(); },
     [](const Situation& s) {
       return Stage{MethodName::lcl, s.formulation.start()};
     }},

    {"trying another start", 4, [](const Situation& s) { return !s.found_feasible(); },
     [](const Situation& s) {
       return Stage{MethodName::lm_projected, scattered_start(s)};
     }},

    {"going on from the best point", 1,
     [](const Situation& s) { return s.found_feasible() || !s.records.least_violation(); },
     [](const Situation& s) {
       return Stage{MethodName::interior, warm_start(s.records.best())};
     }},
});

}  // namespace

std::span<const Remedy> remedies() { return kRemedies; }

Start primal_start(const Assessment& at, bool warm) {
  return {{at.point.x, Vector::Zero(at.point.y.size()), Vector::Zero(at.point.z.size())}, warm};
}

}  // namespace keel
