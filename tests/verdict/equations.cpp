// Systems, fits and variational problems that have one solution, which is regular.
#include "curves.hpp"
#include "families.hpp"
#include "parts.hpp"

namespace planted {

void plant_system(Draws& draws, Problem& problem) {
  const bool in_box = draws.chance(0.3);
  plant_bounds(draws, problem, plant_chart(draws, problem, 1, in_box), 1);
  const Curves ramps(draws, problem.chart.size(), draw_ramp);
  const int extra = draws.pick({0, 0, 0, 1, 2});
  plant_equations(
      draws, problem, [=](const Numbers& t) { return ramps.each(t); }, problem.chart.size(), extra);
}

// A ring of compartments that each leak slowly, and exchange fast with the next.
void plant_stiff_system(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 2, false);
  const int size = problem.chart.size();
  const Curves ramps(draws, size, draw_ramp);
  Reals rates(size);
  for (Real& rate : rates) rate = draws.power_of_ten(0, 8);
  problem.decades_of_shift = 4;  // With more, rounding x changes a flow by as much as a level.
  problem.kind = Kind::system;
  problem.function_size = size;
  problem.function = [=](const Numbers& t) {
    const Numbers levels = ramps.each(t);
    Numbers balances = levels;
    for (int k = 0; k < size; ++k) {
      const int next = (k + 1) % size;
      const Number flow = rates[k] * (levels[k] - levels[next]);
      balances[k] = balances[k] + flow;
      balances[next] = balances[next] - flow;
    }
    return balances;
  };
}

// Where a bound holds a ramp away from its target, the bound has a multiplier.
void plant_fit(Draws& draws, Problem& problem) {
  const bool in_box = draws.chance(0.4);
  const Reals offsets = plant_bounds(draws, problem, plant_chart(draws, problem, 1, in_box), 0.2);
  const Curves ramps(draws, problem.chart.size(), draw_ramp);
  const auto parts = [=](const Numbers& t) {
    Numbers values = ramps.each(t);
    for (std::size_t k = 0; k < values.size(); ++k) values[k].value += offsets[k];
    return values;
  };
  plant_residuals(draws, problem, parts, problem.chart.size());
}

// a s^b, fitted to exact data. At a stationary point, log s has the same mean under the weights s^(2 b) and
// s^(b + true b). That mean grows with the exponent, so there is no other. But plateaus stretch to both sides.
void plant_power_law(Draws& draws, Problem& problem) {
  problem.set_chart(Chart(Reals(2)));
  const Reals answer{draws.between(0.5, 3), draws.between(-2, 2)};
  const Real spacing = draws.between(0.3, 1);
  const Real first = draws.between(-1, 1);
  const int count = 3 + draws.below(5);
  problem.kind = Kind::fit;
  problem.function_size = count;
  problem.function = [=](const Numbers& t) {
    Numbers residuals;
    for (int i = 0; i < count; ++i) {
      const Real log_s = first + i * spacing;
      residuals.push_back(t[0] * exp(log_s * t[1]) - answer[0] * std::exp(log_s * answer[1]));
    }
    return residuals;
  };
  problem.nearest = [=](const Reals&) { return Reals(answer); };
  problem.start = draws.chance(0.3) ? Reals(2) : draws.several(2, -4, 6);
}

// Ramps plus a skew matrix are strictly monotone, and the set is convex.
void plant_variational(Draws& draws, Problem& problem) {
  const int size = 1 + draws.below(5);
  problem.set_chart(Chart(draw_centre(draws, size)));
  const int bounded = draws.chance(0.5) ? size : draws.below(size);
  Reals at_answer = plant_bounds(draws, problem, bounded, 0.2);
  plant_rows(draws, problem, bounded, 0.2, at_answer);
  const Curves ramps(draws, size, draw_ramp);
  Matrix skew(size, Reals(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) {
      skew[i][j] = draws.between(-1.5, 1.5);
      skew[j][i] = -skew[i][j];
    }
  }
  problem.kind = Kind::variational;
  problem.function_size = size;
  problem.function = [=](const Numbers& t) {
    Numbers values = ramps.each(t);
    for (int i = 0; i < size; ++i) values[i] = values[i] + dot(skew[i], t) + at_answer[i];
    return values;
  };
}

}  // namespace planted
