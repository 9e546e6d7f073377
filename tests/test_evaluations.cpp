// Where and how often a simulation is run.
#include <algorithm>
#include <numeric>
#include <set>

#include "support/problems.hpp"
#include "support/simulated.hpp"
#include "systems/function_session.hpp"

namespace {

using Points = std::vector<Values>;

/// The formula, which then also lists the points at which its values are asked for.
template <typename Result>
std::function<Result(const Jets&)> recorded(const std::function<Result(const Jets&)>& formula, Points& points) {
  return [formula, &points](const Jets& x) {
    const bool wants_derivatives = !x[0].gradient.empty();
    if (!wants_derivatives) points.emplace_back();
    for (std::size_t j = 0; !wants_derivatives && j < x.size(); ++j) points.back().push_back(x[j].value);
    return formula(x);
  };
}

std::set<Values> distinct(const Points& points) { return {points.begin(), points.end()}; }

/// Solves, and keeps the points at which the values were asked for.
struct RecordedProgram {
  RecordedProgram(const Program& program, Derivatives derivatives, const OptionList& options = {})
      : session(program, nullptr, options, derivatives) {
    session.program.objective = recorded(program.objective, objective);
    if (program.rows) session.program.rows = recorded(program.rows, rows);
    status = session.solve();
  }

  Points objective;
  Points rows;
  DenseSession session;
  keel_status status;
};

struct RecordedFunction {
  RecordedFunction(Kind kind, const Statement& statement, Derivatives derivatives, const OptionList& options = {})
      : session(kind, statement, options, derivatives) {
    session.statement.function = recorded(statement.function, function);
    if (statement.rows) session.statement.rows = recorded(statement.rows, rows);
    status = session.solve();
  }

  Points function;
  Points rows;
  FunctionSession session;
  keel_status status;
};

/// Strongly monotone, with its root at (1, 2).
Statement monotone() {
  return {.start = {4, 0},
          .function =
              [](const Jets& x) {
                return Jets{exp(x[0] - 1) + x[0] - x[1], pow(x[1], 3) + x[0] + x[1] - 11};
              },
          .lower = {0, 0}};
}

Program valley() { return {.start = {-1.2, 1}, .objective = rosenbrock}; }

OptionList at_most(std::size_t evaluations) { return {{"max_evaluations", std::to_string(evaluations)}}; }

void expect_limit_named(const Session& session, keel_status status) {
  if (status <= KEEL_ACCEPTABLE) return;
  assert_int_equal(status, KEEL_ITERATION_LIMIT);
  assert_mentions(session.message(), "max_evaluations");
}

/// Curvatures from 1 to 100 in directions that are not the axes, with the minimum at x = centre.
Jet skewed_bowl(const Jets& x, double centre) {
  Jet sum;
  Jet partial;
  for (std::size_t j = 0; j < x.size(); ++j) {
    partial = partial + x[j] - centre;
    sum = sum + std::pow(100.0, static_cast<double>(j) / static_cast<double>(x.size() - 1)) * square(partial);
  }
  return sum;
}

}  // namespace

// The judge alone goes back, to the start and to the points that it grades.
TEST(a_program_is_hardly_evaluated_twice_at_a_point) {
  for (const Derivatives derivatives : kAllDerivatives) {
    for (const Solved& known : hock_schittkowski()) {
      const RecordedProgram run(known.program, derivatives);
      assert_int_equal(run.status, KEEL_SOLVED);
      assert_in_range(run.objective.size() - distinct(run.objective).size(), 0, 4);
      assert_in_range(run.rows.size() - distinct(run.rows).size(), 0, 4);
    }
  }
}

TEST(a_system_is_not_evaluated_twice_at_a_point) {
  const RecordedFunction run(Kind::system, monotone(), Derivatives::none);
  assert_int_equal(run.status, KEEL_SOLVED);
  assert_int_equal(run.function.size(), distinct(run.function).size());
}

TEST(a_variational_problem_is_not_evaluated_twice_at_a_point) {
  const RecordedFunction run(Kind::variational, monotone(), Derivatives::none);
  assert_int_equal(run.status, KEEL_SOLVED);
  assert_int_equal(run.function.size(), distinct(run.function).size());
}

// So a host that keeps its last run needs one run for both. A probe or a trial step may need only one of the two.
TEST(the_objective_and_the_rows_are_differenced_at_the_same_points) {
  for (const Solved& known : hock_schittkowski()) {
    const RecordedProgram run(known.program, Derivatives::none);
    const std::set<Values> of_rows = distinct(run.rows);
    int differences = 0;
    for (auto point = run.objective.begin(); point != run.objective.end(); ++point) {
      const auto differs_in_one_variable = [&](const Values& earlier) {
        return std::inner_product(earlier.begin(), earlier.end(), point->begin(), 0, std::plus<>(),
                                  std::not_equal_to<>()) == 1;
      };
      if (std::none_of(run.objective.begin(), point, differs_in_one_variable)) continue;
      ++differences;
      assert_true(of_rows.contains(*point));
    }
    assert_true(differences > 0);
  }
}

// Central differences throughout would take 2 n + 1 points for the start and for each iteration.
TEST(differences_far_from_a_solution_are_one_sided) {
  const RecordedProgram run({.start = Values(8), .objective = [](const Jets& x) { return skewed_bowl(x, 1); }},
                            Derivatives::none);
  assert_true(run.status <= KEEL_ACCEPTABLE);
  assert_in_range(run.objective.size(), 1, 17 * run.session.integer("iterations"));
}

TEST(a_program_keeps_to_any_limit) {
  for (const Derivatives derivatives : kAllDerivatives) {
    const RecordedProgram whole(hs71().program, derivatives);
    const std::size_t needed = std::max(whole.objective.size(), whole.rows.size());
    for (std::size_t limit = 1; limit <= needed; ++limit) {
      const RecordedProgram run(hs71().program, derivatives, at_most(limit));
      assert_in_range(run.objective.size(), 1, limit);
      assert_in_range(run.rows.size(), 1, limit);
      expect_limit_named(run.session, run.status);
      if (run.status == KEEL_SOLVED) assert_near(run.session.real("objective"), hs71().objective, 1e-6);
      if (limit == needed) assert_int_equal(run.status, KEEL_SOLVED);
    }
  }
}

TEST(systems_and_variational_problems_keep_to_any_limit) {
  Statement with_row = monotone();
  with_row.rows = [](const Jets& x) { return Jets{square(x[0]) + square(x[1]) - 4}; };
  for (const auto& [kind, statement] :
       {std::pair{Kind::system, monotone()}, {Kind::variational, monotone()}, {Kind::variational, with_row}}) {
    for (const Derivatives derivatives : {Derivatives::second, Derivatives::none}) {
      const RecordedFunction whole(kind, statement, derivatives);
      const std::size_t needed = std::max(whole.function.size(), whole.rows.size());
      for (std::size_t limit = 1; limit <= needed; ++limit) {
        const RecordedFunction run(kind, statement, derivatives, at_most(limit));
        assert_true(run.function.size() <= limit && run.rows.size() <= limit);
        expect_limit_named(run.session, run.status);
        if (limit == needed) assert_int_equal(run.status, KEEL_SOLVED);
      }
    }
  }
}

TEST(a_limit_leaves_the_best_iterate) {
  for (const Derivatives derivatives : kAllDerivatives) {
    for (std::size_t limit = 1; limit <= 100; ++limit) {
      const DenseSession session(valley(), nullptr, at_most(limit), derivatives);
      const auto value_at = [](const Values& x) { return rosenbrock(constants(x.data(), 2)).value; };
      double least = value_at(valley().start);
      while (keel_solver_iterate(session.solver) == KEEL_RUNNING) least = std::min(least, value_at(session.x()));
      assert_true(value_at(session.x()) <= least + 1e-12);
    }
  }
}

TEST(each_solve_has_the_whole_limit) {
  const DenseSession session(valley(), nullptr, at_most(30), Derivatives::none);
  for (int solve = 0; solve < 2; ++solve) {
    assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
    assert_int_equal(session.integer("objective_evaluations"), 30);
  }
}

// The bowl moves and keeps its shape, so what was learnt of its curvature stays true.
TEST(a_kept_approximation_shortens_the_next_solve) {
  const auto second_solve = [](const char* keep) {
    double centre = 1;
    const DenseSession session({.start = Values(8), .objective = [&](const Jets& x) { return skewed_bowl(x, centre); }},
                               nullptr, {{"quasi_newton_keep", keep}}, Derivatives::first);
    assert_solves(session);
    assert_ok(keel_solver_set_start(session.solver, session.x().data(), nullptr, nullptr));
    centre = 1.5;
    assert_solves(session);
    assert_near(session.x(), Values(8, centre), 1e-6);
    return session.integer("iterations");
  };
  assert_in_range(second_solve("yes"), 1, second_solve("no") - 1);
}

TEST(a_kept_approximation_is_harmless_when_the_objective_changes) {
  for (const Derivatives derivatives : {Derivatives::first, Derivatives::none}) {
    DenseSession session(valley(), nullptr, {{"quasi_newton_keep", "yes"}}, derivatives);
    assert_solves_with(derivatives, session);
    for (const double weight : {1e8, 1e-8, 1.0}) {
      session.program.objective = [=](const Jets& x) { return weight * skewed_bowl(x, 3); };
      assert_solves_with(derivatives, session);
      assert_near(session.x(), {3, 3}, 1e-5);
    }
  }
}

// Fixing a variable and freeing a row change the shape of what was kept. (x1, x2) is nearest to (2, 2) under the rest.
TEST(a_kept_approximation_is_harmless_when_the_bounds_change) {
  const DenseSession session(
      {.start = {0, 0, 0},
       .objective = [](const Jets& x) { return square(x[0]) + square(x[1] - 2) + square(x[2] - 2); },
       .rows = [](const Jets& x) { return Jets{square(x[1]) + square(x[2])}; },
       .row_upper = {2}},
      nullptr, {{"quasi_newton_keep", "yes"}}, Derivatives::first);
  const auto expect = [&](const Values& x) {
    assert_solves(session);
    assert_near(session.x(), x, 1e-6);
  };
  expect({0, 1, 1});
  assert_ok(
      keel_problem_set_variable_bounds(session.problem, Values{5, -kInf, -kInf}.data(), Values{5, kInf, kInf}.data()));
  expect({5, 1, 1});
  assert_ok(keel_problem_set_constraint_bounds(session.problem, nullptr, nullptr));
  expect({5, 2, 2});
  assert_ok(keel_problem_set_variable_bounds(session.problem, nullptr, nullptr));
  expect({0, 2, 2});
}

TEST(a_limit_leaves_the_objective_of_its_point) {
  for (std::size_t limit = 1; limit <= 20; ++limit) {
    const DenseSession session(valley(), nullptr, at_most(limit), Derivatives::none);
    assert_int_equal(session.solve(), KEEL_ITERATION_LIMIT);
    assert_near(session.real("objective"), rosenbrock(constants(session.x().data(), 2)).value, 0);
  }
}

TEST(a_limit_within_the_first_differences_leaves_the_counts) {
  const RecordedProgram run(hs71().program, Derivatives::none, at_most(5));
  assert_int_equal(run.session.integer("objective_evaluations"), run.objective.size());
}
