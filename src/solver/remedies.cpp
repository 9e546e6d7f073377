#include "solver/remedies.hpp"

#include <array>
#include <limits>

#include "methods/penalty_bfgs.hpp"
#include "solver/auto_settings.hpp"
#include "verdict/kink_check.hpp"

namespace keel {
namespace {

constexpr int kUnlimited = std::numeric_limits<int>::max();

Start warm_start(const Assessment& at) { return {at.point, true}; }

/// Whether the first method was already lm-projected from the user's start.
bool began_with_search(const Situation& s) { return first_method(s.problem) == MethodName::lm_projected; }

const Sizes& found_sizes(const Situation& s) { return s.formulation.scaling().chosen_sizes(); }

Stage in_sizes(Sizes sizes, Start start) {
  return {.method = MethodName::interior, .start = std::move(start), .sizes = std::move(sizes)};
}

bool has_circled_kink(const Situation& s) {
  return s.minimizes() && s.progress.steps_were_cut() &&
         s.formulation.noise_at(s.iterate.point).gradient < kAuto.cutting_noise;
}

bool is_at_kink(const Situation& s) {
  if (!s.minimizes()) return false;
  const ValueNoise noise = s.formulation.noise_at(s.iterate.point);
  const Point point = s.formulation.conversion().convert(s.iterate.point);
  return std::ranges::any_of(kAuto.kink_radii, [&](double radius) {
    return has_kink_within(radius, noise.objective + noise.violation, s.formulation.for_methods(), point);
  });
}

bool suits_dense_bfgs(const Situation& s) { return s.problem.n <= PenaltyBfgsSettings().most_variables; }

// In opposite pairs, first near the user's start and then far from it.
Start scattered_start(const Situation& s) {
  Start start = s.formulation.start();
  const bool near = s.earlier_tries < 2;
  const double distance = (near ? kAuto.near_scatter : kAuto.far_scatter) * (s.earlier_tries % 2 == 0 ? -1 : 1);
  const Vector reaches = found_sizes(s).reaches(s.problem.variables, start.point.x);
  start.point.x = probe_point(s.problem.variables, start.point.x, reaches, distance, near ? 1 : 2);
  return start;
}

// Sizes that were found at the start are guesses, and so is the choice to do without them.
constexpr Remedy kOtherUnits{
    "restarting with the variables scaled differently", 1,
    [](const Situation& s) { return s.formulation.scaling().has_other_units(); },
    [](const Situation& s) {
      return Stage{.method = first_method(s.problem), .start = s.formulation.start(), .swaps_units = true};
    }};

constexpr auto kProgramRemedies = std::to_array<Remedy>({
    // Near a solution what holds the others back is degeneracy, which Levenberg-Marquardt steps do not mind.
    {"polishing, with the active constraints as equalities", kUnlimited,
     [](const Situation& s) {
       const double wanted = std::min(kAuto.near_solution, kAuto.finish_again * s.error_before_finish);
       return s.minimizes() && s.formulation.has_true_hessian() && s.records.closest().error() < wanted;
     },
     [](const Situation& s) {
       return Stage{.method = MethodName::lm_penalty, .start = warm_start(s.records.closest()), .on_active_set = true};
     }},

    // Gauss and Newton leave out the residuals' own curvature, which counts where they stay large.
    {"adding an estimate of the residuals' curvature", 1,
     [](const Situation& s) { return s.problem.kind.is_fit() && began_with_search(s); },
     [](const Situation& s) {
       return Stage{MethodName::interior, warm_start(s.records.best())};
     }},

    {"another branch has a solution", kUnlimited,
     [](const Situation& s) { return s.records.has_standing_branch_solution(); }, nullptr},

    // At a kink the Hessian shows none of the curvature that matters. Changes of the gradient do.
    {"switching to BFGS steps, which cope with kinks", 1,
     [](const Situation& s) { return suits_dense_bfgs(s) && (has_circled_kink(s) || is_at_kink(s)); },
     [](const Situation& s) {
       return Stage{.method = MethodName::interior, .start = primal_start(s.records.best()), .across_kinks = true};
     }},

    {"switching to a quasi-Newton Hessian", 1,
     [](const Situation& s) {
       return s.formulation.has_true_hessian() &&
              (s.formulation.hessian_keeps_refusing() || (!suits_dense_bfgs(s) && is_at_kink(s)));
     },
     [](const Situation& s) {
       return Stage{.method = MethodName::interior,
                    .start = primal_start(s.records.best()),
                    .hessian = HessianSource::quasi_newton};
     }},

    {"looking for a feasible point near the best point", 1,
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

    kOtherUnits,

    // Rows that were scaled down for a steep start may weigh too little to be met. That is quick to find out.
    {"restarting with steep constraints left unscaled", 1,
     [](const Situation& s) { return s.minimizes() && !s.found_feasible() && (found_sizes(s).rows.array() > 1).any(); },
     [](const Situation& s) {
       Sizes sizes = found_sizes(s);
       sizes.rows = sizes.rows.cwiseMin(1);
       return in_sizes(std::move(sizes), s.formulation.start());
     }},

    {"trying another method from the best point", 1, [](const Situation& s) { return s.minimizes(); },
     [](const Situation& s) {
       const bool near = s.records.closest().error() < kAuto.near_solution;
       return Stage{MethodName::lcl, near ? warm_start(s.records.closest()) : primal_start(s.records.best())};
     }},

    {"rescaling the variables at the best point", 1,
     [](const Situation& s) { return s.formulation.scaling().has_outgrown(s.records.best().point.x); },
     [](const Situation& s) {
       const Assessment& best = s.records.best();
       return in_sizes(s.formulation.scaling().in_units_of(s.formulation.uncached(), best.point.x), primal_start(best));
     }},

    // The next three go back to the user's start, since the path so far may itself be the trouble.
    {"restarting with the monotone barrier rule", 1, [](const Situation&) { return true; },
     [](const Situation& s) {
       return Stage{.method = MethodName::interior, .start = s.formulation.start(), .monotone = true};
     }},

    {"looking for a feasible point near the start", 1,
     [](const Situation& s) { return !s.found_feasible() && !began_with_search(s); },
     [](const Situation& s) {
       return Stage{MethodName::lm_projected, s.formulation.start()};
     }},

    {"trying another method from the start", 1, [](const Situation& s) { return s.minimizes(); },
     [](const Situation& s) {
       return Stage{MethodName::lcl, s.formulation.start()};
     }},

    {"trying another start", 4, [](const Situation& s) { return !s.found_feasible(); },
     [](const Situation& s) {
       return Stage{MethodName::lm_projected, scattered_start(s)};
     }},

    // Where the Hessian is nearly singular, each Newton step is far too long, and a line search cannot turn it.
    {"restarting with damped steps", 1, [](const Situation& s) { return s.minimizes(); },
     [](const Situation& s) {
       return Stage{.method = MethodName::interior, .start = s.formulation.start(), .damped = true};
     }},

    {"continuing from the best point", 1,
     [](const Situation& s) { return s.found_feasible() || !s.records.least_violation(); },
     [](const Situation& s) {
       return Stage{MethodName::interior, warm_start(s.records.best())};
     }},
});

constexpr auto kVariationalRemedies = std::to_array<Remedy>({
    kOtherUnits,

    // A barrier keeps away from the bounds, against which most local minima of the residual lie.
    {"restarting with a barrier method", 1, [](const Situation&) { return true; },
     [](const Situation& s) {
       return Stage{.method = MethodName::lm_affine, .start = s.formulation.start(), .by_central_path = true};
     }},

    {"trying another start", 2, [](const Situation&) { return true; },
     [](const Situation& s) {
       return Stage{MethodName::lm_affine, scattered_start(s)};
     }},
});

}  // namespace

std::span<const Remedy> remedies_for(const Problem& problem) {
  if (problem.kind.is_program()) return kProgramRemedies;
  return problem.kind.has_multipliers ? kVariationalRemedies : std::span<const Remedy>();
}

Start primal_start(const Assessment& at, bool warm) {
  return {{at.point.x, Vector::Zero(at.point.y.size()), Vector::Zero(at.point.z.size())}, warm};
}

}  // namespace keel
