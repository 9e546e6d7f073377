// Programs with complementarity pairs.
#include <algorithm>

#include "support/problems.hpp"
#include "support/simulated.hpp"
#include "systems/function_session.hpp"

namespace {

using Indices = std::vector<int32_t>;

/// Row k complements variables[k].
class PairSession : public DenseSession {
 public:
  PairSession(Program statement, const Indices& variables, Derivatives derivatives = Derivatives::second,
              const char* method = nullptr, const OptionList& options = {})
      : DenseSession(std::move(statement), method, options, derivatives), variables_(variables) {
    Indices rows(variables.size());
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = static_cast<int32_t>(k);
    assert_ok(
        keel_problem_set_complementarity(problem, static_cast<int32_t>(rows.size()), rows.data(), variables.data()));
  }

  /// The largest move that projecting x - c on the bounds makes, which is zero just when the pairs hold.
  [[nodiscard]] double mismatch() const {
    const Values at = x();
    const Jets rows = program.rows(constants(at.data(), static_cast<int>(at.size())));
    double largest = 0;
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      const int j = variables_[k];
      const double lower = program.lower.empty() ? -kInf : program.lower[j];
      const double upper = program.upper.empty() ? kInf : program.upper[j];
      largest = std::max(largest, std::abs(at[j] - std::clamp(at[j] - rows[k].value, lower, upper)));
    }
    return largest;
  }

 private:
  Indices variables_;
};

void expect_answer(const Program& program, const Indices& variables, const Values& answer) {
  for (const Derivatives derivatives : kAllDerivatives) {
    const PairSession session(program, variables, derivatives);
    assert_solves_with(derivatives, session);
    assert_near(session.x(), answer, 1e-6);
    assert_true(session.mismatch() <= 1e-8);
  }
}

/// The nearest point to a target on the two half axes.
Program nearest_to(double first, double second, const Values& start = {0, 0}) {
  return {.start = start,
          .objective = [=](const Jets& x) { return square(x[0] - first) + square(x[1] - second); },
          .rows = [](const Jets& x) { return Jets{x[1]}; },
          .lower = {0, -kInf}};
}

/// Bard's example (Convex two-level optimization, 1988), with the follower's conditions. The least value is 17.
Program bard() {
  return {.start = Values(5),
          .objective = [](const Jets& v) { return square(v[0] - 5) + square(2 * v[1] + 1); },
          .rows =
              [](const Jets& v) {
                return Jets{3 * v[0] - v[1] - 3, 4 - v[0] + 0.5 * v[1], 7 - v[0] - v[1],
                            2 * (v[1] - 1) - 1.5 * v[0] + v[2] - 0.5 * v[3] + v[4]};
              },
          .lower = Values(5)};
}

/// Example 3 of Scheel and Scholtes (2000). Its minimizer, the origin, has no multipliers that are right for both
/// branches.
Program without_strong_multipliers() {
  return {.start = {1, 1, 1},
          .objective = [](const Jets& x) { return x[0] + x[1] - x[2]; },
          .rows =
              [](const Jets& x) {
                return Jets{x[1], x[2] - 4 * x[0], x[2] - 4 * x[1]};
              },
          .row_lower = {0, -kInf, -kInf},
          .row_upper = {0, 0, 0},
          .lower = {0, -kInf, -kInf}};
}

/// A strictly convex quadratic in (x, w), with w complementary to x.
struct RandomProgram {
  static constexpr int kPairs = 3;

  explicit RandomProgram(unsigned seed) : draws(seed) {
    for (Values& row : factor) {
      for (int j = 0; j <= 2 * kPairs; ++j) row.push_back(draws.between(-1, 1));
    }
  }

  [[nodiscard]] Program program() const {
    const auto objective = [this](const Jets& x) {
      Jet sum;
      for (const Values& row : factor) {
        Jet residual = row.back();
        for (int j = 0; j < 2 * kPairs; ++j) residual = residual + row[j] * x[j];
        sum = sum + square(residual);
      }
      return sum;
    };
    return {.start = Values(2 * kPairs),
            .objective = objective,
            .rows = [](const Jets& x) { return Jets(x.begin() + kPairs, x.end()); },
            .lower = {0, 0, 0, -kInf, -kInf, -kInf}};
  }

  /// Over the branches through x, each of which is convex: whether one leads down from there.
  [[nodiscard]] bool has_way_down(const Values& x) const {
    const Jet f = program().objective(variables(x.data(), 2 * kPairs));
    for (int j = 0; j < 2 * kPairs; ++j) {
      const bool may_grow = x[(j + kPairs) % (2 * kPairs)] <= 1e-7;
      if ((may_grow && f.gradient[j] < -1e-5) || (x[j] > 1e-3 && f.gradient[j] > 1e-5)) return true;
    }
    return false;
  }

  Draws draws;
  std::array<Values, 8> factor;
};

}  // namespace

TEST(each_side_may_be_the_one_that_is_zero) {
  expect_answer(nearest_to(2, -1), {0}, {2, 0});
  expect_answer(nearest_to(-1, 2), {0}, {0, 2});
  expect_answer(nearest_to(-1, -1), {0}, {0, 0});
}

TEST(a_variable_that_is_held_lies_exactly_on_its_bound) {
  const PairSession session(nearest_to(0.1, 2), {0});
  assert_solves(session);
  assert_true(session.x()[0] == 0);
  assert_near(session.z(), {0.2, 0}, 1e-6);
  assert_string_equal(session.text("stationarity_kind").c_str(), "strong");
}

// The corner is stationary for the products, with a gain of 2 along each axis.
TEST(a_corner_that_leads_down_is_left) {
  for (const Derivatives derivatives : kAllDerivatives) {
    const PairSession session(nearest_to(1, 1), {0}, derivatives);
    assert_solves_with(derivatives, session);
    assert_near(session.real("objective"), 1, 1e-6);
  }
}

// Both multipliers are zero at the corner, which is the minimum along one axis and a maximum along the other.
TEST(a_corner_with_a_way_down_of_second_order_is_left) {
  for (const int down : {0, 1}) {
    Program program = nearest_to(0, 0);
    program.objective = [=](const Jets& x) { return square(x[1 - down]) - square(x[down]) + pow(x[down], 4); };
    const PairSession session(program, {0});
    assert_solves(session);
    assert_near(session.real("objective"), -0.25, 1e-6);
  }
}

// The start is the solution of the branch x = 0, where the multiplier of x says that the other branch is lower.
TEST(a_branch_is_switched_where_its_multipliers_promise_a_gain) {
  for (const char* method : kGeneralMethods) {
    PairSession session(nearest_to(1, -2), {0}, Derivatives::second, method);
    assert_ok(keel_solver_set_start(session.solver, Values{0, 0}.data(), Values{-4}.data(), nullptr));
    assert_solves(session);
    assert_near(session.x(), {1, 0}, 1e-6);
  }
  PairSession session(nearest_to(-2, 1), {0});
  assert_ok(keel_solver_set_start(session.solver, Values{0, 0}.data(), Values{2}.data(), nullptr));
  assert_solves(session);
  assert_near(session.x(), {0, 1}, 1e-6);
}

TEST(a_minimizer_without_strong_multipliers_is_shown_on_each_branch) {
  const PairSession session(without_strong_multipliers(), {0});
  assert_solves(session);
  assert_near(session.x(), {0, 0, 0}, 1e-7);
  assert_string_equal(session.text("stationarity_kind").c_str(), "bouligand");
}

TEST(a_bilevel_program) {
  for (const char* method : kGeneralMethods) {
    const PairSession session(bard(), {2, 3, 4}, Derivatives::second, method);
    assert_solves(session);
    assert_near(session.real("objective"), 17, 1e-6);
    assert_true(session.mismatch() <= 1e-8);
  }
}

// The pair makes x the nearest point of [0, 1] to t, and t is drawn to a target.
TEST(a_variable_may_have_two_bounds) {
  for (const double target : {-2.0, 0.25, 3.0}) {
    const double clipped = std::clamp(target, 0.0, 1.0);
    expect_answer({.start = {0.5, 0.5},
                   .objective = [=](const Jets& v) { return square(v[1] - target) + 0.1 * square(v[0] - clipped); },
                   .rows = [](const Jets& v) { return Jets{v[0] - v[1]}; },
                   .lower = {0, -kInf},
                   .upper = {1, kInf}},
                  {0}, {clipped, target});
  }
}

TEST(an_upper_bound_alone_turns_the_signs) {
  Program program = nearest_to(5, -2);
  program.lower = {};
  program.upper = {3, kInf};
  expect_answer(program, {0}, {3, -2});
}

TEST(a_free_variable_makes_an_equality_and_a_fixed_one_frees_its_row) {
  Program program = nearest_to(1, -2);
  program.lower = {};
  expect_answer(program, {0}, {1, 0});
  program.lower = {0, -kInf};
  program.upper = {0, kInf};
  expect_answer(program, {0}, {0, -2});
}

TEST(the_bounds_of_a_paired_row_are_ignored) {
  Program program = nearest_to(-1, 2);
  program.row_lower = {5};
  program.row_upper = {6};
  expect_answer(program, {0}, {0, 2});
}

TEST(a_variable_may_be_in_several_pairs) {
  expect_answer({.start = {0, 0, 0},
                 .objective = [](const Jets& x) { return square(x[0] - 0.1) + square(x[1] - 2) + square(x[2] + 1); },
                 .rows =
                     [](const Jets& x) {
                       return Jets{x[1], x[2]};
                     },
                 .lower = {0, -kInf, -kInf}},
                {0, 0}, {0, 2, 0});
}

TEST(maximizing_and_having_no_objective) {
  Program program = nearest_to(2, -1);
  program.objective = [](const Jets& x) { return -square(x[0] - 2) - square(x[1] + 1); };
  program.maximize = true;
  expect_answer(program, {0}, {2, 0});
  expect_answer({.start = {5, 5},
                 .rows =
                     [](const Jets& x) {
                       return Jets{x[1], x[0] - x[1] + 3};
                     },
                 .lower = {0, -kInf}},
                {0}, {0, 3});
}

TEST(units_do_not_excuse_a_pair) {
  for (const double unit : {1e-9, 1e9}) {
    const PairSession session(
        {.start = {unit, unit},
         .objective = [=](const Jets& x) { return square(x[0] / unit - 1) + square(x[1] / unit - 1); },
         .rows = [](const Jets& x) { return Jets{x[1]}; },
         .lower = {0, -kInf}},
        {0});
    assert_solves(session);
    assert_near(session.real("objective"), 1, 1e-6);
  }
}

// Both sides are at least 1, or else the other row cannot hold at all.
TEST(pairs_that_cannot_hold_are_infeasible) {
  for (const double most : {kInf, 1.0}) {
    const PairSession session({.start = {2, 2},
                               .objective = [](const Jets& x) { return x[0] + x[1]; },
                               .rows =
                                   [](const Jets& x) {
                                     return Jets{x[1], x[0], x[1], x[0] + x[1]};
                                   },
                               .row_lower = {0, 1, 1, -kInf},
                               .row_upper = {0, kInf, kInf, most},
                               .lower = {0, -kInf}},
                              {0});
    assert_int_equal(session.solve(), KEEL_INFEASIBLE);
    assert_string_equal(session.text("stationarity_kind").c_str(), "none");
  }
}

TEST(a_branch_may_be_unbounded) {
  Program program = nearest_to(0, 0);
  program.objective = [](const Jets& x) { return square(x[1]) - x[0]; };
  assert_int_equal(PairSession(program, {0}).solve(), KEEL_UNBOUNDED);
}

TEST(a_warm_start_at_the_answer_stays_there) {
  const PairSession session(bard(), {2, 3, 4});
  assert_solves(session);
  assert_ok(keel_solver_set_start(session.solver, session.x().data(), session.y().data(), session.z().data()));
  assert_solves(session);
  assert_in_range(session.integer("iterations"), 0, 2);
  assert_near(session.real("objective"), 17, 1e-6);
}

TEST(no_branch_through_a_solution_leads_down) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    const RandomProgram random(seed);
    const PairSession session(random.program(), {0, 1, 2}, kAllDerivatives.at(seed % 2));
    assert_solves(session);
    assert_true(session.mismatch() <= 1e-8);
    assert_false(random.has_way_down(session.x()));
  }
}

TEST(a_limit_may_strike_at_any_iteration) {
  for (int limit = 0; limit < 40; ++limit) {
    const PairSession session(without_strong_multipliers(), {0}, Derivatives::second, nullptr,
                              {{"max_iterations", std::to_string(limit)}});
    const keel_status status = session.solve();
    assert_true(status == KEEL_ITERATION_LIMIT || (status == KEEL_SOLVED && session.mismatch() <= 1e-8));
    assert_true(session.integer("iterations") <= limit);
  }
}

TEST(bad_pairs_are_refused_and_change_nothing) {
  const PairSession session(bard(), {2, 3, 4});
  const auto refused = [&](int32_t count, const int32_t* rows, const int32_t* variables, const char* cause) {
    assert_int_not_equal(keel_problem_set_complementarity(session.problem, count, rows, variables), KEEL_OK);
    assert_mentions(keel_problem_message(session.problem), cause);
  };
  const Indices some{0, 1};
  refused(-1, some.data(), some.data(), "count is -1");
  refused(1, nullptr, some.data(), "rows is NULL");
  refused(1, some.data(), nullptr, "variables is NULL");
  refused(2, Indices{0, 4}.data(), some.data(), "rows[1] is 4");
  refused(2, some.data(), Indices{0, 5}.data(), "variables[1] is 5");
  refused(2, Indices{1, 1}.data(), some.data(), "only one variable");
  assert_solves(session);
  assert_near(session.real("objective"), 17, 1e-6);

  assert_int_equal(keel_solver_get_sensitivity(session.solver, nullptr, nullptr, nullptr, nullptr, nullptr),
                   KEEL_ERROR_WRONG_STATE);
  assert_mentions(session.message(), "complementarity");

  const FunctionSession system(Kind::system, {.start = {0}, .function = [](const Jets& x) { return x; }});
  assert_int_equal(keel_problem_set_complementarity(system.problem, 1, some.data(), some.data()),
                   KEEL_ERROR_WRONG_STATE);
}

TEST(no_pairs_give_the_rows_their_bounds_back) {
  const PairSession session(nearest_to(-1, 2), {0});
  assert_ok(keel_problem_set_complementarity(session.problem, 0, nullptr, nullptr));
  assert_solves(session);
  assert_near(session.x(), {0, 0}, 1e-6);
}

TEST(methods_for_equalities_refuse_pairs) {
  for (const char* method : {"ssqp", "lm-penalty", "lm-projected"})
    assert_int_equal(PairSession(nearest_to(1, 2), {0}, Derivatives::second, method).solve(), KEEL_INVALID_PROBLEM);
}
