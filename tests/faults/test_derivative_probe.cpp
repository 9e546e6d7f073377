// The search for a wrong derivative names the entry that a test has spoiled, and never one that is right.
#include <keel/keel.h>

#include <atomic>
#include <bit>
#include <functional>

#include "solver/derivative_probe.hpp"
#include "support/check.hpp"
#include "support/jet.hpp"
#include "support/noise.hpp"

namespace {

using keel::Entry;
using keel::Index;
using keel::Pattern;
using keel::Vector;
using Formula = std::function<Jets(const Jets&)>;

/// Formulas as a problem's callbacks, which a test may spoil.
struct Case {
  /// `first` gives the objective, or the F of a variational problem. The formulas are of x divided by `units`.
  Case(const keel::ProblemKind& kind, const Values& start, Formula first_formula, Formula row_formula = nullptr)
      : first(std::move(first_formula)),
        rows(std::move(row_formula)),
        x(Eigen::Map<const Vector>(start.data(), std::ssize(start))),
        units(Vector::Ones(x.size())),
        problem(kind, keel::index_count(start), rows ? keel::index_count(rows(Jets(start.begin(), start.end()))) : 0) {
    if (kind.takes_objective) problem.objective = {values<&Case::first>, gradient, this};
    if (kind.takes_rows) problem.constraints = {values<&Case::rows>, jacobian, this};
    if (kind.takes_set) problem.function = {values<&Case::rows>, jacobian, this};
    if (kind.takes_rows && kind.takes_function()) problem.function = {values<&Case::first>, field_jacobian, this};
    if (kind.has_multipliers) problem.hessian = hessian;
    problem.hessian_data = this;
  }
  Case(const Case&) = delete;
  Case& operator=(const Case&) = delete;

  std::string probe(double precision = keel::kEpsilon) {
    std::atomic<bool> interrupted = false;
    keel::Budget budget(interrupted, keel::Budget::kNoTimeLimit, max_evaluations);
    keel::CallbackModel model(problem, problem.kind.has_multipliers, budget);
    const auto found = keel::find_wrong_derivative(model, problem.naming, x.cwiseProduct(units), units, precision);
    return found.value_or("");
  }

  Jets at(const Formula& formula, const double* point) const {
    Jets scaled;
    for (Index j = 0; j < problem.n; ++j) scaled.push_back(Jet::variable(point[j], j, problem.n) * (1 / units[j]));
    return formula ? formula(scaled) : Jets();
  }

  template <Formula Case::*formula>
  static int values(const double* point, double* out, void* data) {
    Case& self = *static_cast<Case*>(data);
    for (const Jet& jet : self.at(self.*formula, point)) *out++ = self.blur(jet.value);
    return 0;
  }

  int fill(const Formula& formula, const std::optional<Pattern>& pattern, const double* point, double* out,
           Entry wrong) const {
    const Jets jets = at(formula, point);
    for (const Entry entry : pattern.value_or(keel::dense_pattern(keel::index_count(jets), problem.n)))
      *out++ = jets[entry.row].slope(entry.column) * (entry == wrong ? factor : 1);
    return 0;
  }

  static int gradient(const double* point, double* out, void* data) {
    const Case& self = *static_cast<Case*>(data);
    return self.fill(self.first, std::nullopt, point, out, self.wrong_in_first);
  }

  static int field_jacobian(const double* point, double* out, void* data) {
    const Case& self = *static_cast<Case*>(data);
    return self.fill(self.first, self.problem.field_pattern, point, out, self.wrong_in_first);
  }

  static int jacobian(const double* point, double* out, void* data) {
    const Case& self = *static_cast<Case*>(data);
    return self.fill(self.rows, self.problem.jacobian_pattern, point, out, self.wrong_in_rows);
  }

  static int hessian(const double* point, double weight, const double* y, double* out, void* data) {
    const Case& self = *static_cast<Case*>(data);
    const keel::Problem& p = self.problem;
    Jets terms = self.at(self.rows, point);
    terms.push_back(p.has_objective() ? self.at(self.first, point)[0] : Jet());
    for (const Entry entry : p.hessian_pattern.value_or(keel::dense_pattern(p.n, p.n))) {
      for (Index i = 0; i <= p.m; ++i) {
        const bool is_wrong = i == self.wrong_hessian && entry == self.wrong_in_hessian;
        *out += (i < p.m ? y[i] : weight) * terms[i].curvature(entry.row, entry.column) * (is_wrong ? self.factor : 1);
      }
      ++out;
    }
    return 0;
  }

  Formula first;
  Formula rows;
  Vector x;
  Vector units;
  keel::Problem problem;
  std::function<double(double)> blur = [](double value) { return value; };
  std::int64_t max_evaluations = keel::Budget::kNoEvaluationLimit;

  double factor = 2;  ///< On the entries that are wrong.
  Entry wrong_in_first{-1, -1};
  Entry wrong_in_rows{-1, -1};
  Entry wrong_in_hessian{-1, -1};
  Index wrong_hessian = -1;  ///< A row, or m for the objective.
};

Values point() { return {1, 2, 3, 4}; }
Jets objective(const Jets& x) { return {x[0] * x[1] + 5 * x[2] + square(x[3])}; }
Jets three_rows(const Jets& x) { return {square(x[0]) + 3 * x[1], 7 * x[1] * x[2], exp(x[2]) - 6 * x[3]}; }
Jets field(const Jets& x) { return {x[0] + 3 * x[1], x[1] - 8 * x[2], square(x[2]), x[3] * x[0]}; }
Pattern pattern_of_rows() { return {{0, 0}, {0, 1}, {1, 1}, {1, 2}, {2, 2}, {2, 3}}; }

void expect_nothing(const std::string& finding) { assert_string_equal(finding.c_str(), ""); }
void expect(const std::string& finding, const char* text) { assert_string_equal(finding.c_str(), text); }

/// A relative error of up to `size` that is a function of the value, but no smooth one.
std::function<double(double)> noise_of(double size) {
  return [size](double value) {
    std::uint64_t bits = std::bit_cast<std::uint64_t>(value) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 31U)) * 0xBF58476D1CE4E5B9U;
    return value * (1 + size * (static_cast<double>(bits >> 11U) * 0x1p-52 - 1));
  };
}

double single_precision(double value) { return static_cast<float>(value); }

/// Sums of terms that are smooth, steep, wavy, or large and cancelling. With `kinks`, some are kinked at or near `at`.
Formula random_formula(int seed, int count, const Values& at, bool kinks) {
  return [=](const Jets& x) {
    keel::Noise draw(seed);
    const auto below = [&](std::size_t limit) { return static_cast<std::size_t>((draw.next() + 1) / 2 * limit); };
    const auto absolute = [](const Jet& a) { return a.value < 0 ? -a : a; };
    Jets sums(count);
    for (int term = 0; term < 3 * count; ++term) {
      const std::size_t j = below(x.size());
      const std::size_t k = below(x.size());
      const Jet u = x[j] - at[j];
      const Jet v = x[k] - at[k];
      const double large = std::pow(10, 5 + 4 * draw.next());
      const double near = std::pow(10, -3 + draw.next()) * (draw.next() > 0 ? 1 : -1);
      const Jets terms{x[j] * x[k],       exp(30 * u),
                       sin(large * u),    (1e3 * large + u) - 1e3 * large,
                       u * u * u,         large,
                       u * square(v),     sqrt(square(u - near) + 1e-14),
                       absolute(u - v),   absolute(u - near),
                       absolute(u) * x[k]};
      sums[term / 3] = sums[term / 3] + draw.next() * terms[below(kinks ? terms.size() : 8)];
    }
    return sums;
  };
}

/// The rows x[i]^2 + 3 x[i + 1] of a ring, and then the sum of all the variables but the last.
struct Ring {
  static constexpr Index kSize = 4096;

  Ring() {
    problem.function = {values, jacobian, this};
    for (Index i = 0; i < kSize; ++i) pattern.insert(pattern.end(), {{i, i}, {i, (i + 1) % kSize}});
    for (Index j = 0; j + 1 < kSize; ++j) pattern.push_back({kSize, j});
    problem.jacobian_pattern = pattern;
  }

  static int values(const double* x, double* out, void* /*data*/) {
    for (Index i = 0; i < kSize; ++i) out[i] = x[i] * x[i] + 3 * x[(i + 1) % kSize];
    for (Index j = 0; j + 1 < kSize; ++j) out[kSize] += x[j];
    return 0;
  }

  static int jacobian(const double* x, double* out, void* data) {
    const Ring& self = *static_cast<Ring*>(data);
    for (const Entry entry : self.pattern) {
      const double right = entry.row == entry.column ? 2 * x[entry.row] : 3;
      *out++ = (entry.row == kSize ? 1 : right) * (entry == self.wrong ? -1 : 1);
    }
    return 0;
  }

  void omit(Entry entry) {
    std::erase(pattern, entry);
    problem.jacobian_pattern = pattern;
  }

  std::string probe() {
    std::atomic<bool> interrupted = false;
    keel::Budget budget(interrupted);
    keel::CallbackModel model(problem, false, budget);
    const Vector ones = Vector::Ones(kSize);
    const auto found = keel::find_wrong_derivative(model, problem.naming, ones, ones, keel::kEpsilon);
    evaluations = model.counts().function;
    return found.value_or("");
  }

  keel::Problem problem{keel::kSystem, kSize, kSize + 1};
  Entry wrong{-1, -1};
  keel::Count evaluations = 0;
  Pattern pattern;
};

/// The ending of a solve of one variable from 1, through the C API.
std::string stall_message(keel_eval_fn value, keel_eval_fn gradient, bool maximize) {
  keel_problem* problem = nullptr;
  keel_solver* solver = nullptr;
  const double start = 1;
  assert_ok(keel_problem_create_program(1, 0, &problem));
  assert_ok(keel_problem_set_objective(problem, value, gradient, nullptr));
  assert_ok(keel_problem_set_maximize(problem, maximize));
  assert_ok(keel_solver_create(problem, nullptr, &solver));
  assert_ok(keel_solver_set_start(solver, &start, nullptr, nullptr));
  assert_int_equal(keel_solver_solve(solver), KEEL_STALLED);
  std::string message = keel_solver_message(solver);
  keel_solver_free(solver);
  keel_problem_free(problem);
  return message;
}

}  // namespace

TEST(a_wrong_gradient_entry_has_the_users_name_and_base) {
  Case c(keel::kProgram, point(), objective, three_rows);
  expect_nothing(c.probe());
  c.wrong_in_first = {0, 2};
  c.problem.naming = {.base = 1, .variables = {"a", "b", "c", "d"}};
  expect(c.probe(), "the gradient's entry for variable 3 (c) is given as 1.0000e+01, but differences give 5.0000e+00");
}

TEST(each_wrong_jacobian_entry_is_found_in_any_units) {
  for (const keel::ProblemKind& kind : {keel::kProgram, keel::kSystem}) {
    for (const Values& units : {Values(4, 1), Values(4, 1e-8), Values(4, 1e8), Values{1e8, 1e-8, 1e8, 1e-8}}) {
      // At zero, only the sizes tell how far to step.
      for (const Values& start : {point(), Values(4, 0)}) {
        Case c(kind, start, objective, three_rows);
        c.units = Eigen::Map<const Vector>(units.data(), 4);
        expect_nothing(c.probe());
        c.factor = 1.05;
        for (const Entry entry : pattern_of_rows()) {
          c.wrong_in_rows = entry;
          assert_mentions(c.probe(), keel::concat("the Jacobian's entry for row ", entry.row, " and variable ",
                                                  entry.column, " is given as"));
        }
      }
    }
  }
}

TEST(the_values_are_in_the_users_units) {
  Case c(keel::kSystem, point(), nullptr, three_rows);
  c.units << 1, 1e-8, 1, 1e8;
  c.wrong_in_rows = {0, 1};
  assert_mentions(c.probe(), "given as 6.0000e+08, but differences give 3.0000e+08");
  c.wrong_in_rows = {2, 3};
  assert_mentions(c.probe(), "given as -1.2000e-07, but differences give -6.0000e-08");
}

TEST(each_entry_missing_from_a_pattern_is_found_with_or_without_values) {
  for (const bool has_values : {true, false}) {
    Case c(keel::kProgram, point(), objective, three_rows);
    if (!has_values) c.problem.constraints.derivative = nullptr;
    c.problem.jacobian_pattern = pattern_of_rows();
    expect_nothing(c.probe());
    for (const Entry entry : pattern_of_rows()) {
      Pattern rest = pattern_of_rows();
      std::erase(rest, entry);
      c.problem.jacobian_pattern = rest;
      assert_mentions(c.probe(),
                      keel::concat("row ", entry.row, " and variable ", entry.column, " is missing from the pattern"));
    }
    assert_mentions(c.probe(), "differences give -6.0000e+00");
  }
}

TEST(an_entry_that_should_be_zero) {
  Case c(keel::kSystem, point(), nullptr, three_rows);
  c.problem.function.derivative = [](const double* x, double* out, void* data) {
    Case::jacobian(x, out, data);
    return out[2] = 9, 0;
  };
  expect(c.probe(),
         "the Jacobian's entry for row 2 and variable 0 is given as 9.0000e+00, but differences give 0.0000e+00");
}

TEST(a_wrong_hessian_is_traced_to_its_function) {
  Case c(keel::kProgram, point(), objective, three_rows);
  c.wrong_hessian = 3;
  c.wrong_in_hessian = {3, 3};
  expect(c.probe(),
         "the entry of the objective's Hessian for variable 3 and variable 3 is given as 4.0000e+00, but differences "
         "give 2.0000e+00");
  c.wrong_hessian = 1;
  c.wrong_in_hessian = {2, 1};
  assert_mentions(c.probe(), "the entry of the Hessian of row 1 for ");
  assert_mentions(c.probe(), "given as 1.4000e+01, but differences give 7.0000e+00");
  // A wrong first derivative comes first.
  c.wrong_in_rows = {0, 1};
  assert_mentions(c.probe(), "the Jacobian's entry");
}

TEST(a_large_row_does_not_hide_the_hessian_of_a_small_one) {
  Case c(keel::kProgram, point(), objective, [](const Jets& x) { return Jets{1e9 * exp(x[0]), 1e-9 * square(x[0])}; });
  c.wrong_hessian = 1;
  c.wrong_in_hessian = {0, 0};
  assert_mentions(c.probe(), "row 1 for variable 0 and variable 0 is given as 4.0000e-09");
}

TEST(an_entry_missing_from_the_hessians_pattern) {
  for (const bool has_values : {true, false}) {
    Case c(keel::kProgram, point(), objective, three_rows);
    if (!has_values) c.problem.hessian = nullptr;
    c.problem.hessian_pattern = Pattern{{0, 0}, {1, 0}, {2, 1}, {2, 2}, {3, 3}};
    expect_nothing(c.probe());
    c.problem.hessian_pattern = Pattern{{1, 0}, {2, 1}, {2, 2}, {3, 3}};
    expect(c.probe(),
           "the entry of the Hessian of row 0 for variable 0 and variable 0 is missing from the pattern, but "
           "differences give 2.0000e+00");
  }
}

TEST(a_variational_problem) {
  Case c(keel::kVariational, point(), field, three_rows);
  expect_nothing(c.probe());
  c.wrong_in_first = {1, 2};
  expect(c.probe(),
         "the entry of the Jacobian of F for variable 1 and variable 2 is given as -1.6000e+01, but differences give "
         "-8.0000e+00");
  c.wrong_in_first = {-1, -1};
  c.wrong_hessian = 0;
  c.wrong_in_hessian = {0, 0};
  assert_mentions(c.probe(), "the Hessian of row 0 for variable 0 and variable 0 is given as 4.0000e+00");
  c.problem.hessian = nullptr;
  expect_nothing(c.probe());

  Case differenced(keel::kVariational, point(), field);
  differenced.problem.function.derivative = nullptr;
  differenced.problem.field_pattern = Pattern{{0, 0}, {1, 1}, {1, 2}, {2, 2}, {3, 0}, {3, 3}};
  assert_mentions(differenced.probe(), "Jacobian of F for variable 0 and variable 1 is missing from the pattern");
}

// The model refuses a point outside the bounds, and then nothing would be found.
TEST(on_bounds_in_a_narrow_box_and_beside_a_fixed_variable) {
  Case c(keel::kProgram, point(), objective, three_rows);
  c.problem.variables.lower.edit() << 1, 1.999, 3, 0;
  c.problem.variables.upper.edit() << 9, 2.001, 3, 4;
  expect_nothing(c.probe());
  for (const Entry entry : Pattern{{0, 0}, {0, 1}, {2, 3}}) {
    c.wrong_in_rows = entry;
    assert_mentions(c.probe(), keel::concat("row ", entry.row, " and variable ", entry.column));
  }
  c.wrong_in_rows = {2, 2};
  expect_nothing(c.probe());
}

TEST(at_the_edge_of_the_domain) {
  for (const double side : {1, -1}) {
    Case c(keel::kProgram, {0, 1}, [side](const Jets& x) { return Jets{pow(side * x[0], 2.5) + 3 * x[1]}; });
    c.wrong_in_first = {0, 1};
    assert_mentions(c.probe(), "variable 1 is given as 6.0000e+00");
  }
}

TEST(noise_that_is_declared_does_not_hide_a_wrong_entry) {
  for (const auto& blur : {noise_of(1e-6), std::function(single_precision)}) {
    Case c(keel::kProgram, point(), objective, three_rows);
    c.blur = blur;
    for (const Entry entry : pattern_of_rows()) {
      c.wrong_in_rows = entry;
      assert_mentions(c.probe(1e-6), keel::concat("row ", entry.row, " and variable ", entry.column));
    }
  }
}

TEST(a_kink_at_x_is_not_blamed_and_hides_nothing) {
  Case c(keel::kProgram, {0, 0, 1}, [](const Jets& x) {
    return Jets{(x[0].value < 0 ? -x[0] : x[0]) + sqrt(square(x[0]) + square(x[1])) + 5 * x[2]};
  });
  expect_nothing(c.probe());
  c.wrong_in_first = {0, 2};
  assert_mentions(c.probe(), "variable 2 is given as 1.0000e+01");
}

TEST(right_derivatives_are_never_blamed) {
  const std::vector<std::function<double(double)>> blurs{[](double value) { return value; }, noise_of(1e-11),
                                                         noise_of(1e-7), noise_of(1e-3), single_precision};
  constexpr int kSeeds = 600;
  for (int seed = 0; seed < kSeeds; ++seed) {
    keel::Noise draw(seed + 1);
    const Values at{draw.next(), 0, 10 * draw.next()};
    const keel::ProblemKind kind = std::array{keel::kProgram, keel::kSystem, keel::kVariational}.at(seed % 3);
    const bool kinks = seed % 2 == 0;
    Case c(kind, at, random_formula(2 * seed, kind.takes_objective ? 1 : 3, at, kinks),
           random_formula(2 * seed + 1, 2, at, kinks));
    for (double& unit : c.units) unit = std::pow(10, 8 * draw.next());
    c.blur = blurs[seed % blurs.size()];
    // Whether the precision that is declared is too fine, right or too coarse.
    for (const double precision : {keel::kEpsilon, 1e-7}) {
      const std::string finding = c.probe(precision);
      if (!finding.empty()) print_error("with seed %d:\n", seed);
      expect_nothing(finding);
    }
  }
}

// Five values give the first difference, four each of the twelve halvings, and five each of seven steps that confirm.
TEST(the_work_grows_with_the_logarithm_of_the_size) {
  Ring ring;
  expect_nothing(ring.probe());
  assert_int_equal(ring.evaluations, 5);
  for (const Entry entry : Pattern{{2717, 2718}, {Ring::kSize, 1234}}) {
    ring.wrong = entry;
    assert_mentions(ring.probe(), keel::concat("row ", entry.row, " and variable ", entry.column, " is given as -"));
    assert_in_range(ring.evaluations, 1, 5 + 4 * 12 + 7 * 5);
  }
}

TEST(a_large_pattern_without_values) {
  for (const Entry entry : Pattern{{2717, 2718}, {Ring::kSize, 1234}}) {
    Ring ring;
    ring.problem.function.derivative = nullptr;
    expect_nothing(ring.probe());
    ring.omit(entry);
    assert_mentions(ring.probe(), keel::concat("row ", entry.row, " and variable ", entry.column, " is missing"));
    assert_in_range(ring.evaluations, 1, 120);
  }
}

TEST(a_limit_ends_the_search_quietly_and_an_abort_does_not) {
  Case c(keel::kSystem, point(), nullptr, three_rows);
  c.wrong_in_rows = {0, 1};
  c.max_evaluations = 7;
  expect_nothing(c.probe());
  c.problem.function.values = [](const double*, double*, void*) -> int { return keel::kEvalAbort; };
  bool was_interrupted = false;
  try {
    c.probe();
  } catch (const keel::Stop& stop) {
    was_interrupted = stop.cause() == keel::Stop::Cause::interrupted;
  }
  assert_true(was_interrupted);
}

TEST(a_stall_names_the_entry_in_the_users_sign) {
  const auto line = [](const double* x, double* out, void*) { return *out = 3 * x[0], 0; };
  const auto downhill = [](const double*, double* out, void*) { return *out = -2, 0; };
  for (const bool maximize : {false, true}) {
    assert_mentions(stall_message(line, downhill, maximize),
                    "; check the derivatives: the gradient's entry for variable 0 is given as -2.0000e+00, but "
                    "differences give 3.0000e+00");
  }
}

TEST(a_stall_with_right_derivatives_says_what_to_try) {
  const auto cliff = [](const double* x, double* out, void*) { return *out = x[0], x[0] < 0.5 ? 1 : 0; };
  const auto slope = [](const double*, double* out, void*) { return *out = 1, 0; };
  assert_mentions(stall_message(cliff, slope, false), "; try another start");
}
