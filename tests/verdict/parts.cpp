#include "parts.hpp"

#include "curves.hpp"

namespace planted {
namespace {

Real draw_multiplier(Draws& draws, double weak_share) { return draws.chance(weak_share) ? 0 : draws.between(0.2, 2); }

/// F = matrix parts + constants.
void set_function(Problem& problem, const Formulas& parts, const Matrix& matrix, const Reals& constants) {
  problem.function_size = static_cast<int>(matrix.size());
  problem.function = [=](const Numbers& t) {
    const Numbers values = parts(t);
    Numbers result;
    result.reserve(matrix.size());
    for (std::size_t i = 0; i < matrix.size(); ++i) result.push_back(dot(matrix[i], values) + constants[i]);
    return result;
  };
}

}  // namespace

Reals draw_centre(Draws& draws, int count) {
  Reals centre(count);
  for (Real& entry : centre) entry = draws.chance(0.1) ? 0 : draws.between(-2, 2);
  return centre;
}

int plant_chart(Draws& draws, Problem& problem, int least, bool with_plain) {
  const int size = least + draws.below(kMostVariables - least);
  const int plain = with_plain ? draws.below(size + 1) : 0;
  problem.set_chart(Chart(draws, draw_centre(draws, size), plain));
  return plain;
}

Reals plant_bounds(Draws& draws, Problem& problem, int count, double weak_share) {
  Reals gradient(problem.chart.size());
  for (int j = 0; j < count; ++j) {
    const bool is_active = draws.chance(0.6);
    const Real near_room = is_active ? 0 : draws.power_of_ten(-3, 0.5);
    const Real far_room = draws.chance(0.5) ? kNoBound : draws.power_of_ten(-1, 3);
    const bool is_below = draws.chance(0.5);
    problem.lower[j] = problem.chart.centre[j] - (is_below ? near_room : far_room);
    problem.upper[j] = problem.chart.centre[j] + (is_below ? far_room : near_room);
    if (is_active) gradient[j] = (is_below ? 1 : -1) * draw_multiplier(draws, weak_share);
    if (is_active && draws.chance(0.1)) problem.lower[j] = problem.upper[j] = problem.chart.centre[j];
  }
  return gradient;
}

void plant_rows(Draws& draws, Problem& problem, int first, double weak_share, Reals& gradient) {
  const int size = problem.chart.size();
  for (int k = first; k < size; ++k) {
    if (k > first && draws.chance(0.4)) continue;
    Reals slopes = draws.several(size, -0.2, 0.2);
    slopes[k] = draws.sign();
    const bool is_equality = draws.chance(0.4);
    const Real room = is_equality || draws.chance(0.7) ? 0 : draws.power_of_ten(-3, 0.5);
    const Real bend = is_equality || draws.chance(0.3) ? 0 : draws.between(0.1, 0.5);
    const int bent = draws.below(size);
    problem.rows.push_back(
        {[=](const Numbers& t) { return dot(slopes, t) + bend * square(t[bent]) - room; }, is_equality});
    Real multiplier = room > 0 ? 0 : draw_multiplier(draws, weak_share);
    if (is_equality) multiplier *= draws.sign();
    for (int j = 0; j < size; ++j) gradient[j] -= multiplier * slopes[j];
  }
}

void plant_equations(Draws& draws, Problem& problem, const Formulas& parts, int count, int extra) {
  problem.kind = Kind::system;
  Matrix matrix = draw_rotation(draws, count, draws.chance(0.3) ? count : 0);
  for (int i = 0; i < extra; ++i) matrix.push_back(draws.several(count, -1, 1));
  set_function(problem, parts, matrix, Reals(matrix.size()));
}

// The constants are the rotation's last column, which is orthogonal to those that multiply the parts.
void plant_residuals(Draws& draws, Problem& problem, const Formulas& parts, int count) {
  problem.kind = Kind::fit;
  Matrix matrix = draw_rotation(draws, count + 1 + draws.below(3));
  // The errors of differences, times a misfit, would hide the last of a singular fit's gradient.
  const bool is_exact = draws.chance(0.3) || (problem.is_singular && problem.derivatives == 0);
  const Real misfit = is_exact ? 0 : draws.power_of_ten(-4, 1);
  Reals constants;
  for (Reals& row : matrix) {
    constants.push_back(misfit * row.back());
    row.resize(count);
  }
  set_function(problem, parts, matrix, constants);
}

}  // namespace planted
