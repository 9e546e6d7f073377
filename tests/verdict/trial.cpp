#include "trial.hpp"

#include <algorithm>

namespace planted {
namespace {

/// No variable is larger at a solution or a bound, since Keel takes bounds from 1e20 on for none.
constexpr double kLargestValue = 1e18;

double draw_unit(Draws& draws, double decades) { return draws.power_of_ten(-decades, decades); }

void draw_variables(Draws& draws, Trial& trial, double decades) {
  const Problem& problem = trial.problem;
  const bool is_shifted = !problem.keeps_origin && draws.chance(0.25);
  for (const Real size : problem.sizes) {
    double shift = is_shifted && draws.chance(0.7) ? draws.power_of_ten(1, problem.decades_of_shift) : 0;
    shift *= draws.sign();
    const double unit = std::min<double>(draw_unit(draws, decades), kLargestValue / (size + std::abs(shift)));
    trial.variables.push_back({unit, shift * unit});
  }
}

// A constant would hide a flat objective's last changes from differences, and no method could then be blamed.
void draw_objective(Draws& draws, Trial& trial, double decades) {
  const Problem& problem = trial.problem;
  trial.objective.unit = draw_unit(draws, decades);
  if (draws.chance(0.1)) trial.objective.unit *= -1;
  const bool is_flat = problem.is_singular || problem.truth == Truth::at_infinity;
  if (draws.chance(0.25) && (problem.derivatives > 0 || !is_flat))
    trial.objective.origin = trial.objective.unit * draws.power_of_ten(0, problem.derivatives > 0 ? 9 : 3);
}

void draw_rows(Draws& draws, Trial& trial, double decades) {
  trial.rows.resize(trial.problem.rows.size());
  for (Scale& row : trial.rows) {
    row.unit = draw_unit(draws, decades);
    row.unit *= draws.sign();
    if (draws.chance(0.3)) row.origin = row.unit * draws.between(-10, 10);
  }
}

// Only a system's equations may each have any unit without changing the solution.
void draw_function(Draws& draws, Trial& trial, double decades) {
  const Kind kind = trial.problem.kind;
  const double common = draw_unit(draws, decades);
  for (int i = 0; i < trial.problem.function_size; ++i) {
    const Real unit = kind == Kind::system ? draw_unit(draws, decades) : common;
    trial.function.push_back({kind == Kind::variational ? unit / trial.variables[i].unit : unit});
  }
}

void draw_start(Draws& draws, Trial& trial) {
  const Problem& problem = trial.problem;
  const bool from_zero = draws.chance(0.2);
  const double reach = draws.chance(0.25) ? draws.power_of_ten(1, 5) : 3;
  for (int j = 0; j < problem.variable_count(); ++j) {
    if (problem.start.empty()) {
      trial.start.push_back(from_zero ? 0 : trial.variables[j].shown(draws.between(-reach, reach)));
    } else {
      trial.start.push_back(trial.variables[j].shown(problem.start[j]));
    }
  }
}

bool has_equalities_alone(const Problem& problem) {
  const auto is_bound = [](Real bound) { return std::isfinite(bound); };
  return std::ranges::none_of(problem.lower, is_bound) && std::ranges::none_of(problem.upper, is_bound) &&
         std::ranges::all_of(problem.rows, &Row::is_equality);
}

// The methods that seek only a stationary point get no problem that has a saddle.
const char* draw_method(Draws& draws, const Problem& problem) {
  if (problem.kind == Kind::system) return "lm-projected";
  if (problem.kind == Kind::variational) return "lm-affine";
  if (problem.kind == Kind::fit) return draws.pick({"lm-projected", "lm-projected", "interior", "lcl"});
  if (problem.has_saddles) return draws.pick({"interior", "lcl"});
  if (has_equalities_alone(problem) && draws.chance(0.6)) return draws.pick({"ssqp", "lm-penalty", "lm-residual"});
  return draws.pick({"interior", "lcl", "lm-affine"});
}

}  // namespace

Trial draw_trial(Draws& draws, const Family& family) {
  Trial trial;
  trial.problem.derivatives = draws.pick({2, 1, 0});
  family.plant(draws, trial.problem);
  const double variable_decades = draws.pick({0, 3, 12});
  const double function_decades = draws.pick({0, 3, 12});
  draw_variables(draws, trial, variable_decades);
  draw_objective(draws, trial, function_decades);
  draw_rows(draws, trial, function_decades);
  draw_function(draws, trial, function_decades);
  draw_start(draws, trial);
  if (draws.chance(0.2)) trial.method = draw_method(draws, trial.problem);
  trial.scaling = !draws.chance(0.08);
  if (draws.chance(0.04)) trial.given_size = draws.power_of_ten(-9, 9);
  return trial;
}

}  // namespace planted
