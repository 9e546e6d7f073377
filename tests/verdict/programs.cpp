// Programs whose local minima are all known, and isolated.
#include "curves.hpp"
#include "families.hpp"
#include "parts.hpp"

namespace planted {
namespace {

/// Strictly convex in t, with this gradient at t = 0.
void set_convex_objective(Draws& draws, Problem& problem, const Reals& gradient) {
  const Curves bowls(draws, problem.chart.size(), draw_bowl);
  const Reals coupling = draws.several(problem.chart.size(), -0.7, 0.7);
  problem.objective = [=](const Numbers& t) { return bowls.sum(t) + square(dot(coupling, t)) + dot(gradient, t); };
}

void plant_with_rows(Draws& draws, Problem& problem, double weak_share) {
  const int plain = plant_chart(draws, problem, 1, true);
  const int bounded = std::min(plain, problem.chart.size() - 1);
  Reals gradient = plant_bounds(draws, problem, bounded, weak_share);
  plant_rows(draws, problem, bounded, weak_share, gradient);
  set_convex_objective(draws, problem, gradient);
}

/// Starts at t = 0 to the last bit, since u = 0 survives any change of units and origin.
void start_at_centre(Problem& problem) { problem.start = problem.chart.centre = Reals(problem.chart.size()); }

}  // namespace

void plant_box_program(Draws& draws, Problem& problem) {
  const int plain = plant_chart(draws, problem, 1, true);
  set_convex_objective(draws, problem, plant_bounds(draws, problem, plain, 0));
}

void plant_program(Draws& draws, Problem& problem) { plant_with_rows(draws, problem, 0); }

void plant_weakly_active(Draws& draws, Problem& problem) { plant_with_rows(draws, problem, 0.7); }

// Each new row follows from two old ones, which may be the same. An equality may also be said again as two
// inequalities.
void plant_dependent_rows(Draws& draws, Problem& problem) {
  plant_with_rows(draws, problem, 0.1);
  const int independent = static_cast<int>(problem.rows.size());
  for (int count = 1 + draws.below(3); count > 0; --count) {
    const Row first = problem.rows[draws.below(independent)];
    const Row second = problem.rows[draws.below(independent)];
    const Real weight = draws.between(0.3, 2);
    const Formula sum = [=](const Numbers& t) { return first.formula(t) + weight * second.formula(t); };
    const bool is_equality = first.is_equality && second.is_equality;
    const bool is_split = is_equality && draws.chance(0.3);
    problem.rows.push_back({sum, is_equality && !is_split});
    if (is_split) problem.rows.push_back({[=](const Numbers& t) { return 0 - sum(t); }});
  }
}

// Two unit balls that barely overlap, and the lowest point of their lens, which is t = 0.
void plant_lens(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 2, false);
  const Real height = draws.power_of_ten(-2, -0.3);
  for (const Real side : {-1, 1}) {
    const Reals middle{side * std::sqrt(1 - height * height), height};
    problem.rows.push_back({[=](const Numbers& t) {
      Number sum = -2 * dot(middle, t);
      for (const Number& coordinate : t) sum = sum + square(coordinate);
      return sum;
    }});
  }
  problem.objective = [](const Numbers& t) { return t[1]; };
}

// The first coordinates each have two wells, with the slope (t - left) t (t - right). So t = 0 is a saddle or a
// maximum.
void plant_wells(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 1, false);
  const int size = problem.chart.size();
  const int count = 1 + draws.below(size);
  const Reals right = draws.several(count, 0.7, 1.5);
  Reals left = draws.several(count, -1.5, -0.7);
  if (draws.chance(0.5)) std::transform(right.begin(), right.end(), left.begin(), std::negate<>());
  Curves bowls(draws, size, draw_bowl);
  std::fill_n(bowls.weights.begin(), count, 0);
  problem.objective = [=](const Numbers& t) {
    Number sum = bowls.sum(t);
    for (int k = 0; k < count; ++k)
      sum = sum + square(t[k]) * (0.25 * square(t[k]) - (left[k] + right[k]) / 3 * t[k] + left[k] * right[k] / 2);
    return sum;
  };
  problem.nearest = [=](Reals t) {
    for (int k = 0; k < size; ++k) t[k] = k >= count ? 0 : t[k] < 0 ? left[k] : right[k];
    return t;
  };
  problem.has_saddles = true;
  if (draws.chance(0.5)) start_at_centre(problem);
}

// A Rayleigh quotient. Each axis meets the sphere at stationary points, and only the first at minima.
void plant_sphere(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 2, false);
  const int size = problem.chart.size();
  Reals eigenvalues = draws.several(size, 0.5, 3);
  eigenvalues[0] = draws.between(-1, 0.2);
  const auto squares = [](Numbers t) {
    for (Number& coordinate : t) coordinate = square(coordinate);
    return t;
  };
  problem.objective = [=](const Numbers& t) { return dot(eigenvalues, squares(t)); };
  problem.rows = {{[=](const Numbers& t) { return dot(Reals(size, 1), squares(t)) - 1; }, true}};
  problem.nearest = [=](const Reals& t) {
    Reals pole(size);
    pole[0] = t[0] < 0 ? -1 : 1;
    return pole;
  };
  problem.has_saddles = true;
  Reals start = draws.several(size, -2, 2);
  if (draws.chance(0.5)) {
    start.assign(size, 0);
    start[1 + draws.below(size - 1)] = 1;
  }
  problem.start = problem.chart.point(start);
}

// A concave objective in a box around its maximum. The local minima are the corners.
void plant_corners(Draws& draws, Problem& problem) {
  const int size = 1 + draws.below(4);
  problem.set_chart(Chart(draw_centre(draws, size)));
  if (draws.chance(0.5)) start_at_centre(problem);
  const Reals low = draws.several(size, -2, -0.5);
  const Reals high = draws.several(size, 0.5, 2);
  for (int j = 0; j < size; ++j) {
    problem.lower[j] = problem.chart.centre[j] + low[j];
    problem.upper[j] = problem.chart.centre[j] + high[j];
  }
  const Curves bowls(draws, size, draw_bowl);
  problem.objective = [=](const Numbers& t) { return 0 - bowls.sum(t); };
  problem.nearest = [=](Reals t) {
    for (int j = 0; j < size; ++j) t[j] = t[j] < 0 ? low[j] : high[j];
    return t;
  };
  problem.has_saddles = true;
}

// The objective falls as -t^power for a long way, until a bound, a row or a higher power stops it.
void plant_deep_minimum(Draws& draws, Problem& problem) {
  // Beside so large a value, a second variable would leave no trace but in the derivatives.
  const int size = problem.derivatives > 0 ? 1 + draws.below(2) : 1;
  problem.set_chart(Chart(Reals(size)));
  const Real far = draws.power_of_ten(3, 13);
  const int power = 1 + draws.below(3);
  const Curve fall = std::array<Curve, 3>{line, square, cube}.at(power - 1);
  enum class Stop { bound, row, higher_power };
  const Stop stop = draws.pick({Stop::bound, Stop::row, Stop::higher_power});
  const Real rise = stop == Stop::higher_power ? power / ((power + 1) * far) : 0;
  problem.objective = [=](const Numbers& t) {
    return fall(t[0]) * (rise * t[0] - 1) + (size > 1 ? square(t[1] - 1) : 0);
  };
  problem.lower[0] = 0.5;
  if (stop == Stop::bound) problem.upper[0] = far;
  if (stop == Stop::row) problem.rows = {{[=](const Numbers& t) { return t[0] - far; }}};
  problem.nearest = [=](const Reals&) { return size > 1 ? Reals{far, 1} : Reals{far}; };
  problem.sizes[0] = far;
  problem.start = draws.several(size, 1, 3);
  problem.keeps_origin = true;
}

}  // namespace planted
