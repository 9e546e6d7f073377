// Saddles are left, and minimizers are not.
#include <algorithm>
#include <random>

#include "support/problems.hpp"
#include "support/simulated.hpp"

namespace {

/// The start is a saddle with the value 0. The minimizers are (0, +-sqrt(1/2)), with the value -1/4.
Program plain_saddle() {
  return {.start = {0, 0}, .objective = [](const Jets& x) { return square(x[0]) - square(x[1]) + pow(x[1], 4); }};
}

/// Convex at the start, from which Newton's method goes to the saddle (0, 0). The minimizers (0, +-1) have the value
/// -1.
Program late_saddle() {
  return {.start = {2, 0},
          .objective = [](const Jets& x) { return square(x[0]) + square(x[1]) * (square(x[0]) - 2) + pow(x[1], 4); }};
}

/// Concave at 0, but rising for all t >= 0.
Jet ramp(const Jet& t) { return t - square(t) / 2 + square(square(t)) / 4; }

enum class Row { none, equality, inequality };

struct Layout {
  Row row;
  bool bound;
};

constexpr std::array<Layout, 6> kLayouts{{{Row::none, false},
                                          {Row::none, true},
                                          {Row::equality, false},
                                          {Row::equality, true},
                                          {Row::inequality, false},
                                          {Row::inequality, true}}};

/// Programs that start at a first-order point with the value 0.
///
/// In rotated coordinates u about the start, the objective is a sum of terms d u^2 / 2 and of `wells` terms
/// d (u^4 / 4 - u^2 / 2), with each d between 0.01 and 100. So at every local minimizer each well gives -d / 4.
/// A row holds t = u_last - u_0^2 / 2, and a bound one more variable t, at or above 0. Each adds ramp(t).
class RandomPrograms {
 public:
  explicit RandomPrograms(uint64_t seed) : engine_(seed) {}

  Solved next(Layout layout, int wells) {
    const int terms = 2 + static_cast<int>(engine_() % 4);
    const int rotated = terms + (layout.row == Row::none ? 0 : 1);
    Solved known{{}, 0};
    Program& program = known.program;
    Values curvatures(terms);
    for (double& d : curvatures) d = std::pow(100, uniform());
    for (int k = 0; k < wells; ++k) known.objective -= curvatures[k] / 4;
    program.start = uniform(rotated);

    const auto coordinates = rotation_about(program.start);
    const auto row = [](const Jets& u) { return u.back() - square(u[0]) / 2; };
    program.objective = [=](const Jets& x) {
      const Jets u = coordinates(x);
      Jet sum = layout.bound ? ramp(x.back()) : 0;
      for (int k = 0; k < terms; ++k)
        sum = sum + curvatures[k] * (k < wells ? square(square(u[k])) / 4 - square(u[k]) / 2 : square(u[k]) / 2);
      return layout.row == Row::none ? sum : sum + ramp(row(u));
    };
    if (layout.row != Row::none) program.rows = [=](const Jets& x) { return Jets{row(coordinates(x))}; };
    if (layout.row == Row::inequality) program.row_lower = {0};
    if (layout.bound) {
      program.lower.assign(rotated, -kInf);
      program.lower.push_back(0);
      program.start.push_back(0);
    }
    return known;
  }

 private:
  /// In [-1, 1), and the same with every standard library.
  double uniform() { return std::ldexp(static_cast<double>(engine_() >> 11U), -52) - 1; }

  Values uniform(std::size_t count) {
    Values values(count);
    for (double& entry : values) entry = uniform();
    return values;
  }

  /// The product of two reflections.
  std::function<Jets(const Jets&)> rotation_about(const Values& center) {
    const std::array normals{uniform(center.size()), uniform(center.size())};
    return [=](const Jets& x) {
      Jets u(center.size());
      for (std::size_t j = 0; j < u.size(); ++j) u[j] = x[j] - center[j];
      for (const Values& normal : normals) {
        Jet along;
        double squared_length = 0;
        for (std::size_t j = 0; j < u.size(); ++j) {
          along = along + normal[j] * u[j];
          squared_length += normal[j] * normal[j];
        }
        for (std::size_t j = 0; j < u.size(); ++j) u[j] = u[j] - 2 * normal[j] / squared_length * along;
      }
      return u;
    };
  }

  std::mt19937_64 engine_;
};

constexpr uint64_t kSeeds = 8;

void expect_random_saddles_left(const char* method) {
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    RandomPrograms programs(seed);
    for (const Layout layout : kLayouts) {
      const Solved known = programs.next(layout, 1 + static_cast<int>(seed % 2));
      const DenseSession session(known.program, method);
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_near(session.real("objective"), known.objective, 1e-6);
    }
  }
}

/// Steps until the objective is below the saddle's, and returns it.
double step_below_saddle(const Session& session) {
  do {
    assert_int_equal(keel_solver_iterate(session.solver), KEEL_RUNNING);
  } while (session.real("objective") >= 0);
  return session.real("objective");
}

/// The pairs of saddle and method for which the way down takes more than one iteration.
std::vector<std::pair<Program, const char*>> slow_descents() {
  return {{plain_saddle(), "auto"},
          {plain_saddle(), "interior"},
          {plain_saddle(), "lcl"},
          {late_saddle(), "auto"},
          {late_saddle(), "interior"}};
}

}  // namespace

TEST(a_start_on_a_saddle_leads_to_a_minimizer) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(plain_saddle(), method);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.real("objective"), -0.25, 1e-10);
  }
}

TEST(a_saddle_at_the_end_of_a_convex_step_is_left) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(late_saddle(), method);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.real("objective"), -1, 1e-10);
  }
}

// The gradient of (|x|^2 - 1)^2 vanishes at its maximum 0, and points there from outside the circle of minimizers.
TEST(a_maximum_is_left_without_second_derivatives) {
  for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
    for (const Values& start : {Values{0, 0}, Values{0.7, 1.6}, Values(60, 0.0)}) {
      const auto objective = [](const Jets& x) {
        Jet sum = -1;
        for (const Jet& entry : x) sum = sum + square(entry);
        return square(sum);
      };
      const DenseSession session({.start = start, .objective = objective}, nullptr, {}, derivatives);
      assert_solves_with(derivatives, session);
      assert_near(session.real("objective"), 0, 1e-10);
    }
  }
}

TEST(random_saddles_are_left_with_first_derivatives_alone) {
  RandomPrograms programs(0);
  for (const Layout layout : kLayouts) {
    const Solved known = programs.next(layout, 1);
    const DenseSession session(known.program, nullptr, {}, Derivatives::first);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.real("objective"), known.objective, 1e-6);
  }
}

TEST(auto_leaves_random_saddles) { expect_random_saddles_left("auto"); }
TEST(interior_leaves_random_saddles) { expect_random_saddles_left("interior"); }
TEST(lcl_leaves_random_saddles) { expect_random_saddles_left("lcl"); }

// With a row or a bound these have negative curvature, but only across it.
TEST(the_check_costs_a_minimizer_no_step) {
  for (uint64_t seed = 0; seed < kSeeds / 2; ++seed) {
    RandomPrograms programs(seed);
    for (const Layout layout : kLayouts) {
      const Program program = programs.next(layout, 0).program;
      for (const char* method : kGeneralMethods) {
        const DenseSession checked(program, method);
        const DenseSession unchecked(program, method, {{"leave_saddles", "no"}});
        assert_int_equal(checked.solve(), KEEL_SOLVED);
        assert_int_equal(unchecked.solve(), KEEL_SOLVED);
        assert_near(checked.x(), program.start, 1e-5);
        assert_int_equal(checked.integer("iterations"), unchecked.integer("iterations"));
      }
    }
  }
}

// From (2, 0) a subproblem of lcl meets the negative curvature on its way, and could leave the saddle by itself.
TEST(leave_saddles_no_stays_on_the_saddle) {
  Program approached = plain_saddle();
  approached.start = {2, 0};
  for (const char* method : kGeneralMethods) {
    for (const Program& program : {plain_saddle(), late_saddle(), approached}) {
      const DenseSession session(program, method, {{"leave_saddles", "no"}});
      assert_int_equal(session.solve(), KEEL_SOLVED);
      assert_near(session.x(), {0, 0}, 1e-7);
    }
  }
}

TEST(an_iteration_limit_below_a_saddle_returns_the_lower_point) {
  for (const auto& [program, method] : slow_descents()) {
    const DenseSession unlimited(program, method);
    const double lower = step_below_saddle(unlimited);
    const DenseSession session(program, method, {{"max_iterations", std::to_string(unlimited.integer("iterations"))}});
    assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
    assert_near(session.real("objective"), lower, 0);
  }
}

TEST(an_interruption_below_a_saddle_returns_the_lower_point) {
  for (const auto& [program, method] : slow_descents()) {
    const DenseSession session(program, method);
    const double lower = step_below_saddle(session);
    keel_solver_interrupt(session.solver);
    assert_int_equal(keel_solver_iterate(session.solver), KEEL_INTERRUPTED);
    assert_near(session.real("objective"), lower, 0);
  }
}

TEST(a_monitor_that_stops_below_a_saddle_gets_the_lower_point) {
  const auto stop_below_zero = [](const keel_solver* solver, void* /*data*/) {
    double objective = 0;
    keel_solver_get_real(solver, "objective", &objective);
    return objective < 0 ? 1 : 0;
  };
  for (const auto& [program, method] : slow_descents()) {
    const DenseSession session(program, method);
    assert_ok(keel_solver_set_monitor(session.solver, stop_below_zero, nullptr));
    assert_int_equal(session.solve(), KEEL_INTERRUPTED);
    assert_true(session.real("objective") < 0);
  }
}

// The wells are 0.7 from the saddle, which is 1e-4 of x.
TEST(a_saddle_far_from_the_origin_is_left) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(
        {.start = {1e4}, .objective = [](const Jets& x) { return pow(x[0] - 1e4, 4) - square(x[0] - 1e4); }}, method);
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.real("objective"), -0.25, 1e-8);
  }
}

TEST(a_saddle_in_small_units_is_left) {
  for (const char* method : kGeneralMethods) {
    const DenseSession session(
        {.start = {0}, .objective = [](const Jets& x) { return pow(1e4 * x[0], 4) - square(1e4 * x[0]); }}, method);
    assert_true(session.solve() <= KEEL_ACCEPTABLE);
    assert_near(session.real("objective"), -0.25, 1e-8);
  }
}

// No double is near enough to sqrt(2) for the first term's slope to meet the tolerance.
TEST(a_saddle_is_not_acceptable_either) {
  const Program program{.start = {1, 0}, .objective = [](const Jets& x) {
                          return 1e8 * square(square(x[0]) - 2) - square(x[1]) + pow(x[1], 4);
                        }};
  for (const char* method : kGeneralMethods) {
    const DenseSession session(program, method);
    assert_true(session.solve() <= KEEL_ACCEPTABLE);
    assert_near(session.real("objective"), -0.25, 1e-8);
  }
}
