#include "support/problem.hpp"

#include <algorithm>
#include <utility>

#include "support/callbacks.hpp"

namespace fuzz {
namespace {

Fault read_fault(Input& input, int n) {
  Fault fault{.callback = static_cast<Callback>(input.below(static_cast<int>(Callback::any) + 1))};
  fault.code = input.pick<int>({KEEL_EVAL_UNDEFINED, KEEL_EVAL_OK, KEEL_EVAL_OK, KEEL_EVAL_OK, KEEL_EVAL_ABORT, 7});
  fault.value = input.pick({kNan, kInfinity, -kInfinity, 1.7e308, -1.7e308, 1e155, -1e155, 1e30, -1e30, 0.0});
  fault.entry = input.byte();
  fault.calls = input.pick<int64_t>({0, 0, 1, 3, 20, INT64_MAX});
  fault.first_call = input.byte();
  fault.variable = input.below(n);
  fault.threshold = input.finite();
  return fault;
}

std::pair<double, double> read_interval(Input& input) {
  const int form = input.below(8);
  if (form == 0) return {0, kInfinity};
  if (form == 1) return {-KEEL_INFINITY, KEEL_INFINITY};
  const double bound = input.finite();
  if (form == 2) return {bound, kInfinity};
  if (form == 3) return {-kInfinity, bound};
  if (form == 4) return {bound, bound};
  if (form == 5) return {bound, input.one_in(2) ? std::nextafter(bound, kInfinity) : input.any_number()};
  return {bound, bound + std::abs(input.finite())};
}

Statement read_statement_of(Kind kind, Input& input) {
  const int n = input.one_in(32) ? input.pick({10, 21, 36}) : input.pick({1, 2, 3, 4, 6});
  const int m = input.one_in(32) ? 20 : input.pick({0, 1, 2, 3, 5});
  Statement s(kind, n, kind == Kind::system ? std::max(m, 1) : m);
  if (kind == Kind::program) s.objective = Formula::read(input, 1, n);
  if (kind == Kind::variational) s.function = Formula::read(input, n, n);
  if (kind == Kind::fit) s.function = Formula::read(input, input.pick({n + 2, n, 1, 2 * n + 3}), n);
  s.rows = Formula::read(input, s.m, n);
  for (int count = input.pick({0, 0, 1, 2}); count > 0; --count) s.faults.push_back(read_fault(input, n));
  return s;
}

keel_error create(const Statement& s, keel_problem** out) {
  if (s.kind == Kind::fit) return keel_problem_create_least_squares(s.n, s.function_size(), s.m, out);
  constexpr std::array kCreate{keel_problem_create_program, keel_problem_create_system,
                               keel_problem_create_variational};
  return kCreate.at(static_cast<std::size_t>(s.kind))(s.n, s.m, out);
}

}  // namespace

bool is_ok(keel_error error, const char* message) {
  require(error >= KEEL_OK && error <= KEEL_ERROR_FILE, "a call succeeds or names a mistake", message);
  require(error == KEEL_OK || *message != 0, "a failed call has a message");
  return error == KEEL_OK;
}

Statement read_statement(Input& input) {
  return read_statement_of(input.pick({Kind::program, Kind::system, Kind::variational, Kind::program}), input);
}

Statement read_fit(Input& input) { return read_statement_of(Kind::fit, input); }

Problem::Problem(const Statement& formulas) : statement_(std::make_shared<Statement>(formulas)) {
  keel_problem* created = nullptr;
  require(create(formulas, &created) == KEEL_OK, "a problem of valid size is created");
  handle_.reset(created);
}

bool Problem::accepted(keel_error error) {
  if (!is_ok(error, keel_problem_message(handle()))) return false;
  ++statement_->revision;
  return true;
}

void Problem::set_index_base(int base) {
  if (accepted(keel_problem_set_index_base(handle(), base))) statement_->base = base;
}

void Problem::set_objective(bool with_gradient) {
  const keel_eval_fn gradient = with_gradient ? callback_for(Callback::gradient) : nullptr;
  if (!accepted(keel_problem_set_objective(handle(), callback_for(Callback::objective), gradient, nullptr))) return;
  statement_->has_objective = true;
  statement_->has_gradient = with_gradient;
}

void Problem::set_maximize(bool maximize) {
  if (accepted(keel_problem_set_maximize(handle(), maximize ? 1 : 0))) statement_->maximize = maximize;
}

void Problem::set_rows(bool with_jacobian) {
  const auto call = statement_->kind == Kind::system ? keel_problem_set_function : keel_problem_set_constraints;
  const keel_eval_fn jacobian = with_jacobian ? callback_for(Callback::jacobian) : nullptr;
  if (accepted(call(handle(), callback_for(Callback::rows), jacobian, nullptr)))
    statement_->has_jacobian = with_jacobian;
}

void Problem::set_function(bool with_jacobian) {
  if (statement_->kind == Kind::system) return set_rows(with_jacobian);
  const keel_eval_fn jacobian = with_jacobian ? callback_for(Callback::function_jacobian) : nullptr;
  if (accepted(keel_problem_set_function(handle(), callback_for(Callback::function), jacobian, nullptr)))
    statement_->has_function_jacobian = with_jacobian;
}

void Problem::set_hessian(bool given) {
  accepted(keel_problem_set_hessian(handle(), given ? hessian_callback : nullptr, nullptr));
}

void Problem::set_hessian_product(bool given) {
  accepted(keel_problem_set_hessian_product(handle(), given ? hessian_product_callback : nullptr, nullptr));
}

void Problem::set_thread_safe(bool safe) {
  if (accepted(keel_problem_set_thread_safe(handle(), safe ? 1 : 0))) statement_->thread_safe = safe;
}

void Problem::set_callbacks(bool with_gradient, bool with_jacobian, bool with_hessian) {
  set_objective(with_gradient);
  set_function(with_gradient);
  set_rows(with_jacobian);
  set_hessian(with_hessian);
}

bool Problem::set_pattern(PatternCall call, const Entries& entries) {
  std::vector<int32_t> rows;
  std::vector<int32_t> columns;
  for (const Entry& entry : entries) {
    rows.push_back(entry.row + statement_->base);
    columns.push_back(entry.column + statement_->base);
  }
  return accepted(call(handle(), static_cast<int64_t>(entries.size()), rows.data(), columns.data()));
}

void Problem::set_jacobian_pattern() {
  Statement& s = *statement_;
  s.has_jacobian_pattern = set_pattern(keel_problem_set_jacobian_pattern, s.rows.jacobian(Values(s.n).data()));
  require(s.has_jacobian_pattern, "a valid pattern is accepted", keel_problem_message(handle()));
}

void Problem::set_function_pattern() {
  Statement& s = *statement_;
  if (s.kind == Kind::system) return set_jacobian_pattern();
  s.has_function_pattern = set_pattern(keel_problem_set_function_pattern, s.function.jacobian(Values(s.n).data()));
}

void Problem::set_hessian_pattern(bool upper) {
  Statement& s = *statement_;
  Entries entries = s.hessian(Values(s.n).data(), 1, Values(s.m).data());
  for (Entry& entry : entries) {
    if (upper) std::swap(entry.row, entry.column);
  }
  s.has_hessian_pattern = set_pattern(keel_problem_set_hessian_pattern, entries);
}

void Problem::set_linear_rows() {
  std::vector<int32_t> rows;
  for (int i = 0; i < statement_->m; ++i) {
    if (statement_->rows.is_linear(i)) rows.push_back(i + statement_->base);
  }
  accepted(keel_problem_set_linear_rows(handle(), static_cast<int32_t>(rows.size()), rows.data()));
}

void Problem::set_names(bool given) {
  const std::vector<const char*> names(std::max(statement_->n, statement_->m), "%n%s{}");
  accepted(keel_problem_set_variable_names(handle(), given ? names.data() : nullptr));
  accepted(keel_problem_set_constraint_names(handle(), given ? names.data() : nullptr));
}

void Problem::set_bounds(BoundsCall call, Input& input, Bounds& kept) {
  Bounds given = kept;
  for (std::size_t k = 0; k < given.lower.size(); ++k) std::tie(given.lower[k], given.upper[k]) = read_interval(input);
  const bool no_lower = input.one_in(16);
  const bool no_upper = input.one_in(16);
  if (!accepted(call(handle(), no_lower ? nullptr : given.lower.data(), no_upper ? nullptr : given.upper.data())))
    return;
  for (double& bound : given.lower) bound = no_lower || bound <= -KEEL_INFINITY ? -kInfinity : bound;
  for (double& bound : given.upper) bound = no_upper || bound >= KEEL_INFINITY ? kInfinity : bound;
  kept = given;
}

void Problem::set_variable_bounds(Input& input) {
  set_bounds(keel_problem_set_variable_bounds, input, statement_->variable_bounds);
}

void Problem::set_row_bounds(Input& input) {
  set_bounds(keel_problem_set_constraint_bounds, input, statement_->row_bounds);
}

void Problem::state_bounds() {
  const auto state = [this](BoundsCall call, const Bounds& bounds) {
    require(accepted(call(handle(), data_or_null(bounds.lower), data_or_null(bounds.upper))),
            "valid bounds are accepted");
  };
  state(keel_problem_set_variable_bounds, statement_->variable_bounds);
  state(keel_problem_set_constraint_bounds, statement_->row_bounds);
}

void Problem::set_sizes(Input& input) {
  const auto give = [&](auto call, Values& kept) {
    Values sizes = input.one_in(4) ? Values() : input.values(static_cast<int>(kept.size()));
    const bool keeps_signs = input.one_in(8);
    for (double& size : sizes) size = keeps_signs ? size : std::abs(size);
    if (accepted(call(handle(), data_or_null(sizes)))) kept = sizes.empty() ? Values(kept.size()) : sizes;
  };
  give(keel_problem_set_variable_scales, statement_->variable_sizes);
  give(keel_problem_set_constraint_scales, statement_->row_sizes);
  const double size = input.any_number();
  if (accepted(keel_problem_set_objective_scale(handle(), size))) statement_->objective_size = size;
}

void Problem::set_pairs(Input& input) {
  Entries pairs;
  std::vector<int32_t> rows;
  std::vector<int32_t> variables;
  for (int i = 0; i < statement_->m; ++i) {
    if (input.one_in(3)) continue;
    pairs.push_back({i, input.below(statement_->n), 0});
    rows.push_back(i + statement_->base);
    variables.push_back(pairs.back().column + statement_->base);
  }
  const auto count = static_cast<int32_t>(rows.size());
  if (accepted(keel_problem_set_complementarity(handle(), count, rows.data(), variables.data())))
    statement_->pairs = pairs;
}

void Problem::set_weights(Input& input) {
  Values weights = input.one_in(4) ? Values() : input.values(statement_->function_size());
  const bool keeps_signs = input.one_in(8);
  for (double& weight : weights) weight = keeps_signs ? weight : std::abs(weight);
  if (accepted(keel_problem_set_weights(handle(), data_or_null(weights)))) statement_->weights = weights;
}

void Problem::set_loss(Input& input) {
  const char* name = input.pick({"squares", "huber", "soft-l1", "cauchy", "%n"});
  const double scale = input.any_number();
  if (accepted(keel_problem_set_loss(handle(), name, scale))) statement_->loss = {name, scale};
}

void Problem::set_convex_set(Input& input) {
  Statement& s = *statement_;
  const auto set = static_cast<Set>(input.below(static_cast<int>(Set::oracle) + 1));
  const Values center = set == Set::ball && input.one_in(2) ? input.values(s.n) : Values();
  const double size = set == Set::spectrahedron ? std::floor(std::sqrt(2.0 * s.n)) : input.any_number();
  const keel_eval_fn map = set == Set::box ? nullptr : callback_for(Callback::set);
  if (!accepted(set == Set::ball            ? keel_problem_set_ball(handle(), data_or_null(center), size)
                : set == Set::simplex       ? keel_problem_set_simplex(handle(), size)
                : set == Set::spectrahedron ? keel_problem_set_spectrahedron(handle(), static_cast<int32_t>(size))
                : set == Set::oracle        ? keel_problem_set_linear_oracle(handle(), map, nullptr)
                                            : keel_problem_set_projection(handle(), map, nullptr)))
    return;
  s.set = set;
  s.center = center;
  s.set_size = size;
}

void Problem::describe(Input& input) {
  set_index_base(input.below(2));
  if (!input.one_in(8)) set_objective(!input.one_in(4));
  set_function(!input.one_in(4));
  set_rows(!input.one_in(4));
  set_hessian(!input.one_in(4));
  set_maximize(input.one_in(4));
  set_names(input.one_in(4));
  if (input.one_in(2)) set_jacobian_pattern();
  if (input.one_in(2)) set_function_pattern();
  if (input.one_in(2)) set_hessian_pattern(input.one_in(2));
  if (input.one_in(2)) set_linear_rows();
  if (statement_->kind == Kind::fit && input.one_in(2)) set_weights(input);
  if (statement_->kind == Kind::fit && input.one_in(2)) set_loss(input);
  if (input.one_in(2)) set_row_bounds(input);
  if (input.one_in(2)) return set_variable_bounds(input);
  if (statement_->kind == Kind::system) set_convex_set(input);
}

}  // namespace fuzz
