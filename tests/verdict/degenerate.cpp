// Problems of several kinds whose solutions are singular, not isolated, zero or tiny.
#include "curves.hpp"
#include "families.hpp"
#include "parts.hpp"

namespace planted {
namespace {

/// Makes a system, a fit or a program whose solutions are the roots of `parts`.
void plant_any_kind(Draws& draws, Problem& problem, const Formulas& parts, int count) {
  const Kind kind = draws.pick({Kind::program, Kind::system, Kind::fit});
  if (kind == Kind::system) return plant_equations(draws, problem, parts, count);
  if (kind == Kind::fit) return plant_residuals(draws, problem, parts, count);
  const Curves bowls(draws, count, draw_bowl);
  problem.objective = [=](const Numbers& t) { return bowls.sum(parts(t)); };
}

/// The solutions are the unit circle in the first two coordinates. Its middle is a maximum.
void plant_ring(Draws& draws, Problem& problem) {
  Curves bowls(draws, problem.chart.size(), draw_bowl);
  bowls.weights[0] = bowls.weights[1] = 0;
  problem.objective = [=](const Numbers& t) { return square(square(t[0]) + square(t[1]) - 1) + bowls.sum(t); };
  problem.nearest = [](const Reals& t) {
    const Real angle = std::atan2(t[1], t[0]);
    Reals on_ring{std::cos(angle), std::sin(angle)};
    on_ring.resize(t.size());
    return on_ring;
  };
  problem.has_saddles = true;
}

}  // namespace

// A double or triple root, or a minimum like that of t^4 or t^6.
void plant_singular(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 1, false);
  const int size = problem.chart.size();
  problem.is_singular = true;
  Curves parts(draws, size, draw_ramp);
  for (int count = 1 + draws.below(2); count > 0; --count) {
    const int k = draws.below(size);
    parts.shapes[k] = draws.pick<Curve>({square, square, cube});
  }
  plant_any_kind(
      draws, problem, [=](const Numbers& t) { return parts.each(t); }, size);
}

// The last coordinates are free, so the solutions are a curve or a surface.
void plant_valley(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 2, false);
  problem.is_isolated = false;
  if (draws.chance(0.2)) return plant_ring(draws, problem);
  const int held = 1 + draws.below(problem.chart.size() - 1);
  const Curves ramps(draws, held, draw_ramp);
  plant_any_kind(
      draws, problem, [=](const Numbers& t) { return ramps.each(t); }, held);
  problem.nearest = [=](Reals t) {
    std::fill_n(t.begin(), held, 0);
    return t;
  };
}

void plant_ignored_variable(Draws& draws, Problem& problem) {
  draws.pick({plant_box_program, plant_program, plant_system, plant_fit})(draws, problem);
  problem.lower.push_back(draws.chance(0.3) ? -3 : -kNoBound);
  problem.upper.push_back(draws.chance(0.3) ? 3 : kNoBound);
  problem.sizes.push_back(1);
}

void plant_zero_answer(Draws& draws, Problem& problem) {
  draws.pick({plant_box_program, plant_weakly_active, plant_system, plant_fit, plant_variational})(draws, problem);
  for (int j = 0; j < problem.chart.size(); ++j) {
    problem.lower[j] -= problem.chart.centre[j];
    problem.upper[j] -= problem.chart.centre[j];
    problem.chart.centre[j] = 0;
  }
  problem.keeps_origin = true;
}

// One species is near 1, the others are traces, and each is wanted to its own digits. Their sum is given. Either the
// traces follow from the first species, or the mixture has the least free energy.
void plant_traces(Draws& draws, Problem& problem) {
  const int size = 2 + draws.below(3);
  problem.set_chart(Chart(Reals(size)));
  Reals answer{draws.between(0.5, 2)};
  for (int k = 1; k < size; ++k) answer.push_back(draws.power_of_ten(-15, -3));
  const Formula balance = [=](const Numbers& t) {
    Number sum;
    for (int k = 0; k < size; ++k) sum = sum + (t[k] - answer[k]);
    return sum;
  };
  problem.nearest = [=](const Reals&) { return answer; };
  problem.sizes = answer;
  problem.keeps_origin = true;
  problem.start = draws.several(size, 0.1, 2);
  // The energy's values alone do not show a trace.
  if (problem.derivatives > 0 && draws.chance(0.4)) {
    const Real potential = draws.between(-2, 2);
    problem.objective = [=](const Numbers& t) {
      Number energy;
      for (int k = 0; k < size; ++k) energy = energy + t[k] * (log(t[k]) + (potential - std::log(answer[k])));
      return energy;
    };
    problem.rows = {{balance, true}};
    problem.lower.assign(size, 0);
    return;
  }
  problem.kind = Kind::system;
  problem.function_size = size;
  problem.function = [=](const Numbers& t) {
    const Number activity = 1 / steep_ramp(answer[0]).value * steep_ramp(t[0]);
    Numbers equations{balance(t)};
    for (int k = 1; k < size; ++k) equations.push_back(t[k] - answer[k] * activity);
    return equations;
  };
  if (draws.chance(0.5)) problem.lower.assign(size, 0);
  if (draws.chance(0.5)) std::fill(problem.start.begin() + 1, problem.start.end(), 0);
}

}  // namespace planted
