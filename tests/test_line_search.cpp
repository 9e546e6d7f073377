// The watchdog, extended steps and restoration of the interior method, on problems whose Newton steps are known.
#include "methods/interior/restoration.hpp"
#include "support/formula_model.hpp"
#include "support/problems.hpp"

using namespace keel;  // NOLINT(google-build-using-namespace)

namespace {

constexpr InteriorSettings kSettings{.initial_barrier = 0.1, .bound_push = 0.01, .stabilization = 1e-8};

/// The watchdog begins with the first step, and not after a run of short ones.
InteriorSettings with_eager_watchdog() {
  InteriorSettings settings = kSettings;
  settings.search.watchdog_trigger = 0;
  return settings;
}

Values values_of(const Vector& v) { return {v.begin(), v.end()}; }

struct Run {
  Run(Program program, const InteriorSettings& settings)
      : model(std::move(program)), iteration(model, settings, 1e-8, analyses) {
    assert_true(iteration.start_cold(model.start()));
  }

  void step(const char* kind) {
    assert_true(iteration.step() == BarrierIteration::Progress::moved);
    assert_mentions(std::string(iteration.last_step().kind), kind);
  }

  [[nodiscard]] Values x() const { return values_of(iteration.iterate().x); }

  FormulaModel model;
  AnalysisCache analyses;
  BarrierIteration iteration;
};

/// Newton's method goes from x to -x^3, so it diverges from beyond 1.
Jet hyperbola(const Jets& x) { return sqrt(1 + square(x[0])); }

Values newton_step_for_rosenbrock(const Values& from) {
  const double x = from[0];
  const double next = x + (1 - x) / (1 + 200 * (x * x - from[1]));
  return {next, 2 * x * next - x * x};
}

/// Newton's step covers a third of the way to the minimizer.
Jet quartic(const Jets& x) { return square(square(x[0])); }

/// The length of the step along Newton's direction for x0^4 with x1 = 9e-7 (x0 - 1)^2, from (1, 0), if the filter bars
/// every violation above the given one. The full step has the violation 1e-7, and the threefold one 9e-7.
double length_under_filter(double barred_violation) {
  FormulaModel model({.start = {1, 0}, .objective = quartic, .rows = [](const Jets& x) {
                        return Jets{x[1] - 9e-7 * square(x[0] - 1)};
                      }});
  AnalysisCache analyses;
  const BarrierProblem problem(model);
  DirectionFinder directions(problem, kSettings, analyses);
  BarrierLineSearch search(problem, kSettings, directions);
  BarrierIterate at;
  at.x = model.start();
  at.y.setZero(1);
  assert_true(problem.evaluate_values(at) && problem.evaluate_derivatives(at));
  search.start(at);
  search.filter().add({barred_violation, -1});

  BarrierDirection direction{Vector{{-1.0 / 3, 0, 0}}};
  assert_true(search.search(at, direction, Vector(), 0) == BarrierLineSearch::Result::accepted);
  assert_near(at.x[0], 1 - search.record().primal_length / 3, 1e-15);
  return search.record().primal_length;
}

struct Restored {
  Values x;
  Restoration::Progress ending;
};

/// Runs restoration from the start, until it ends or the rows hold. The objective pulls away, and must not count.
Restored restore(Program program) {
  program.objective = [](const Jets& x) { return -100 * x[0]; };
  Run blocked(std::move(program), kSettings);
  Restoration restoration(blocked.model, blocked.iteration, kSettings, blocked.analyses);
  Restoration::Progress progress = Restoration::Progress::moved;
  Point point;
  Vector c = blocked.iteration.iterate().c;
  for (int k = 0; k < 100 && progress == Restoration::Progress::moved && max_norm(c) > 1e-9; ++k) {
    progress = restoration.step();
    restoration.get_point(point);
    assert_true(blocked.model.constraints(point.x, c));
  }
  return {values_of(point.x), progress};
}

void expect_least_violation(Program program, const Values& x) {
  const Restored restored = restore(std::move(program));
  assert_true(restored.ending == Restoration::Progress::stationary);
  assert_near(restored.x, x, 1e-6);
}

}  // namespace

// Newton's method takes the objective from 24.2 to 4.7, 1412 and 0.056.
TEST(the_watchdog_goes_uphill_on_trust_and_keeps_what_comes_of_it) {
  Values x{-1.2, 1};
  Run run({.start = x, .objective = rosenbrock}, with_eager_watchdog());
  for (const double objective : {4.73, 1411.85, 0.056}) {
    run.step("watchdog");
    x = newton_step_for_rosenbrock(x);
    assert_near(run.x(), x, 1e-9);
    assert_near(run.iteration.iterate().f, objective, 0.01);
  }
}

// Back at 1.1 the full step to -1.331 is refused again, and half of it is taken.
TEST(the_watchdog_returns_to_its_anchor_after_three_steps_in_vain) {
  double x = 1.1;
  Run run({.start = {x}, .objective = hyperbola}, with_eager_watchdog());
  for (int k = 0; k < 3; ++k) {
    run.step("watchdog");
    x = -x * x * x;
    assert_near(run.x(), {x}, 1e-9);
  }
  run.step("newton");
  assert_near(run.x(), {(1.1 - 1.331) / 2}, 1e-12);
  assert_near(run.iteration.last_step().primal_length, 0.5, 0);
}

TEST(the_watchdog_returns_at_once_from_where_the_model_is_undefined) {
  Run run({.start = {1.1}, .objective = [](const Jets& x) { return x[0].value < 2 ? hyperbola(x) : std::nan(""); }},
          with_eager_watchdog());
  run.step("watchdog");
  run.step("newton");
  assert_near(run.x(), {(1.1 - 1.331) / 2}, 1e-12);
}

// The second variable converges to its bound whatever the first does, which would call for a lower mu at each step.
TEST(mu_waits_for_the_watchdog) {
  Run run({.start = {1.2, 0.02},
           .objective = [](const Jets& x) { return hyperbola(x) + x[1] + square(x[1]); },
           .lower = {-kInf, 0}},
          with_eager_watchdog());
  run.step("watchdog");
  const double mu = run.iteration.mu();
  for (const char* kind : {"watchdog", "watchdog", "newton"}) {
    assert_true(std::abs(run.x()[0]) > 1.2);
    run.step(kind);
    assert_near(run.iteration.mu(), mu, 0);
  }
  assert_true(std::abs(run.x()[0]) < 1.2);
  for (int k = 0; k < 3; ++k) run.iteration.step();
  assert_true(run.iteration.mu() < mu);
}

TEST(an_extended_step_reports_its_length) {
  const DenseSession session({.start = {1}, .objective = quartic}, "interior");
  keel_solver_iterate(session.solver);
  assert_mentions(session.text("step_kind"), "extended");
  assert_near(session.x(), {0}, 1e-12);
  assert_near(session.real("step_length"), 3, 1e-12);
}

TEST(a_step_is_extended_only_to_where_the_filter_admits_it) {
  assert_near(length_under_filter(1e-6), 3, 0);
  assert_near(length_under_filter(5e-7), 1, 0);
}

// At the center the violation is stationary, but at a maximum.
TEST(restoration_reaches_a_circle) {
  for (const Values& start : {Values{3, 4}, Values{0.1, -0.2}, Values{0, 0}}) {
    const Values x =
        restore({.start = start, .rows = [](const Jets& x) { return Jets{square(x[0]) + square(x[1]) - 1}; }}).x;
    assert_near(std::hypot(x[0], x[1]), 1, 1e-8);
  }
}

TEST(restoration_ends_at_the_least_squares_point_of_rows_that_contradict_each_other) {
  expect_least_violation({.start = {9}, .rows = [](const Jets& x) { return Jets{x[0] - 1, x[0] - 2, x[0] - 6}; }}, {3});
}

TEST(restoration_ends_where_a_row_without_a_root_is_least) {
  expect_least_violation(
      {.start = {3, 4}, .rows = [](const Jets& x) { return Jets{square(x[0] - 1) + square(x[1]) + 1}; }}, {1, 0});
}

TEST(restoration_ends_on_the_bound_that_excludes_the_root) {
  expect_least_violation({.start = {5}, .rows = [](const Jets& x) { return Jets{x[0] + 1}; }, .lower = {2}}, {2});
}

// From 10, Newton's step for the hyperbola is 1,010 long, and its curvature is 101^-1.5. Six halvings bring it to -5.8.
TEST(a_deep_cut_damps_the_next_step_only_if_that_is_asked_for) {
  for (const bool damped : {false, true}) {
    InteriorSettings settings = kSettings;
    settings.damping.is_on = damped;
    Run run({.start = {10}, .objective = hyperbola}, settings);
    run.step("newton");
    assert_int_equal(run.iteration.last_step().halvings, 6);
    run.step("newton");
    const double expected = damped ? std::pow(101, -1.5) * 64 / settings.damping.overshoot : 0;
    assert_near(run.iteration.shifts().regularization, expected, 1e-12);
  }
}
