// Problems without a solution, even a local one.
#include "curves.hpp"
#include "families.hpp"
#include "parts.hpp"

namespace planted {
namespace {

/// sqrt(1 + t^2) - t, which fades like 1 / t.
Number slow_tail(const Number& t) {
  const Real root = std::sqrt(1 + t.value * t.value);
  const Real value = t.value > 0 ? 1 / (root + t.value) : root - t.value;
  return composed(t, value, -value / root, 1 / (root * root * root));
}

/// log(1 + exp(-t)), the loss of a logistic regression on data that can be separated.
Number fast_tail(const Number& t) {
  const Real small = std::exp(-std::abs(t.value));
  return composed(t, std::log1p(small) + std::max<Real>(-t.value, 0), -(t.value > 0 ? small : 1) / (1 + small),
                  small / ((1 + small) * (1 + small)));
}

Number easing_fall(const Number& t) { return slow_tail(t) - t; }
Number straight_fall(const Number& t) { return 0 - t; }
Number steep_fall(const Number& t) { return 0 - steep_ramp(t); }

}  // namespace

// The last coordinate's part is positive, and falls for ever. The others have an ordinary answer.
void plant_at_infinity(Draws& draws, Problem& problem) {
  plant_chart(draws, problem, 1, true);
  const int size = problem.chart.size();
  const auto tail = draws.pick<Curve>({slow_tail, fast_tail});
  const Kind kind = draws.pick({Kind::program, Kind::system, Kind::fit});
  Curves parts(draws, size, kind == Kind::program ? draw_bowl : draw_ramp);
  parts.shapes.back() = tail;
  problem.kind = kind;
  if (kind == Kind::program) {
    problem.objective = [=](const Numbers& t) { return parts.sum(t); };
  } else {
    problem.function = [=](const Numbers& t) { return parts.each(t); };
    problem.function_size = size;
  }
  problem.truth = Truth::at_infinity;
  problem.remainder = [=](const Numbers& t) { return kind == Kind::fit ? square(tail(t.back())) : tail(t.back()); };
  problem.start = problem.chart.point(draws.several(size, -3, 3));
}

void plant_infeasible(Draws& draws, Problem& problem) {
  enum class Conflict { cycle, ball_and_bound, parallel_equalities, no_root };
  const Conflict conflict =
      draws.pick({Conflict::cycle, Conflict::ball_and_bound, Conflict::parallel_equalities, Conflict::no_root});
  const int size = 2 + draws.below(3);
  problem.set_chart(Chart(draws, draw_centre(draws, size), conflict == Conflict::ball_and_bound ? 1 : 0));
  problem.truth = Truth::infeasible;
  const Real gap = draws.power_of_ten(-2, 0.5);
  const Curves bowls(draws, size, draw_bowl);
  if (conflict == Conflict::no_root) {
    const Curves ramps(draws, size, draw_ramp);
    const auto parts = [=](const Numbers& t) {
      Numbers values = ramps.each(t);
      values[0] = bowls.shapes[0](t[0]) + gap;
      return values;
    };
    return plant_equations(draws, problem, parts, size);
  }
  problem.objective = [=](const Numbers& t) { return bowls.sum(t); };
  if (conflict == Conflict::cycle) {  // Each coordinate is to be below the next.
    for (int k = 0; k < size; ++k)
      problem.rows.push_back({[=](const Numbers& t) { return t[k] - t[(k + 1) % size] + gap; }});
  } else if (conflict == Conflict::ball_and_bound) {
    problem.rows = {{[](const Numbers& t) { return square(t[0]) + square(t[1]) - 1; }}};
    problem.lower[0] = problem.chart.centre[0] + 1 + gap;
  } else {
    for (const Real level : {-gap, gap}) problem.rows.push_back({[=](const Numbers& t) { return t[0] - level; }, true});
  }
}

// The objective falls with the last coordinate, which no row or bound holds.
void plant_unbounded(Draws& draws, Problem& problem) {
  const int size = 1 + draws.below(4);
  const int plain = draws.chance(0.7) ? size : 0;
  problem.set_chart(Chart(draws, draw_centre(draws, size), plain));
  problem.truth = Truth::unbounded;
  Curves parts(draws, size, draw_bowl);
  parts.shapes.back() = draws.pick<Curve>({straight_fall, easing_fall, steep_fall});
  problem.objective = [=](const Numbers& t) { return parts.sum(t); };
  if (size == 1) return;
  if (plain > 0 && draws.chance(0.4)) plant_bounds(draws, problem, size - 1, 0);
  if (draws.chance(0.4)) problem.rows = {{[](const Numbers& t) { return steep_ramp(t[0]); }, draws.chance(0.5)}};
}

}  // namespace planted
