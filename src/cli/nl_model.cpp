#include "nl_model.hpp"

#include <algorithm>
#include <cerrno>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <numeric>
#include <system_error>
#include <utility>

#include "complementarity.hpp"
#include "failure.hpp"
#include "imported_functions.hpp"
#include "reader_check.hpp"
#include "suffixes.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

// Entries. The AMPL library takes about a second to fill so many, and the factorization as long again.
constexpr double kHugeHessian = 4e6;

int outcome(bool defined) { return defined ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; }

/// The first `count` lines of the file, and AMPL's own kind of name for any that it lacks.
std::vector<std::string> read_names(const std::string& path, int count, const std::string& generic) {
  std::string text;
  try {
    if (std::filesystem::exists(path)) text = as_utf8(file_contents(path));
  } catch (const std::system_error& error) {
    std::fprintf(stderr, "keel: warning: cannot read the names in %s: %s\n", path.c_str(),
                 error.code().message().c_str());
  }
  const std::vector<std::string_view> lines = lines_of(text);
  std::vector<std::string> names(count);
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (k < lines.size()) names[k] = trimmed(lines[k]);
    if (names[k].empty()) names[k] = std::string(generic).append("[").append(std::to_string(k + 1)).append("]");
  }
  return names;
}

std::vector<const char*> pointers_to(const std::vector<std::string>& names) {
  std::vector<const char*> pointers(names.size());
  std::transform(names.begin(), names.end(), pointers.begin(), [](const std::string& name) { return name.c_str(); });
  return pointers;
}

std::vector<double> every_other(const real* values, int count) {
  std::vector<double> result(count);
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = values[2 * k];
  return result;
}

/// Makes the bounds infinite that the request calls so, and names the first pair that crosses.
std::string settle_bounds(real* bounds, const std::vector<std::string>& names, const ipopt::Request& request) {
  for (std::size_t k = 0; k < names.size(); ++k) {
    real& lower = bounds[2 * k];
    real& upper = bounds[2 * k + 1];
    request.drop_infinite({&lower, 1}, {&upper, 1});
    if (lower > upper) return ipopt::crossing_of(names[k], lower, upper);
  }
  return {};
}

std::vector<double> negated(std::vector<double> values) {
  for (double& value : values) value = -value;
  return values;
}

/// Some writers list zeros for duals that were never set.
const double* unless_zero(const std::vector<double>& values) {
  return std::ranges::any_of(values, [](double value) { return std::abs(value) > DBL_MIN || std::isnan(value); })
             ? values.data()
             : nullptr;
}

}  // namespace

NlModel::NlModel(const std::string& stub, const ipopt::Request& request) : request_(request), evaluator_(stub) {
  const ASL* asl = asl_;
  variable_names_ = read_names(std::string(filename, stub_end) + ".col", n_var, "_svar");
  row_names_ = read_names(std::string(filename, stub_end) + ".row", n_con, "_scon");
  read_bounds();
  if (!crossing_.empty()) return;
  partner_ = match_rows_to_variables(asl);
  describe();
}

void NlModel::read_bounds() {
  const ASL* asl = asl_;
  crossing_ = settle_bounds(LUv, variable_names_, request_);
  if (crossing_.empty()) crossing_ = settle_bounds(LUrhs, row_names_, request_);
  row_bounds_ = {every_other(LUrhs, n_con), every_other(LUrhs + 1, n_con)};
  for (int i = 0; i < n_con; ++i) {
    if (cvar[i] > 0) row_bounds_.lower[i] = -(row_bounds_.upper[i] = ipopt::kNoLimit);
  }
}

bool NlModel::maximizes() const {
  ASL* asl = asl_;
  const bool is_turned_by_factor = request_.user_scaling.value_or(false) && has_negative_objective_factor(asl);
  return n_obj > 0 && (objtype[0] != 0) != (request_.reverses_sense != is_turned_by_factor);
}

bool NlModel::replace_wrong_derivatives(const std::vector<double>& x) {
  if (x.empty()) return false;
  Source sound = sound_source(evaluator_, x);
  if (!imports_without_gradient().empty()) sound = Source::differences;
  if (sound == source()) return false;
  evaluator_.use(sound);
  describe();
  return true;
}

std::vector<std::string> NlModel::remarks() const {
  std::vector<std::string> lines;
  for (const std::string& name : imports_without_gradient())
    lines.push_back("The imported function " + name + " gives no derivatives; using differences for the whole model.");
  if (!lines.empty()) return lines;
  if (source() != Source::second_order_reader) {
    return {concat("The AMPL library's derivatives of this model are wrong; using ",
                   source() == Source::differences ? "differences" : "those of its first-order reader",
                   ", and no exact Hessian.")};
  }
  for (const std::string& name : imports_without_hessian())
    lines.push_back("The imported function " + name + " gives no second derivatives; using differences of its first.");
  return lines;
}

keel_eval_fn NlModel::if_trusted(keel_eval_fn derivative) const {
  return source() == Source::differences || variable_names_.empty() ? nullptr : derivative;
}

void NlModel::describe() {
  ASL* asl = asl_;
  keel_problem* created = nullptr;
  const keel_error error = is_variational() ? keel_problem_create_variational(n_var, 0, &created)
                                            : keel_problem_create_program(std::max(n_var, 1), n_con, &created);
  if (error != KEEL_OK) throw Failure(keel_error_message(error));
  problem_.reset(created);
  check(keel_problem_set_index_base(problem(), 1));
  describe_variables();
  describe_sizes();
  if (is_variational()) {
    describe_field();
  } else {
    describe_functions();
    describe_pairs();
  }
}

long NlModel::library_date() { return ASLdate_ASL; }

void NlModel::check(keel_error error) const {
  if (error != KEEL_OK) throw Failure(std::string("the model is invalid: ") + keel_problem_message(problem()));
}

// A problem must have a variable, so a model without any gets one that is fixed and unused.
void NlModel::describe_variables() {
  const ASL* asl = asl_;
  constexpr double kZero = 0;
  if (n_var == 0) return check(keel_problem_set_variable_bounds(problem(), &kZero, &kZero));
  check(keel_problem_set_variable_names(problem(), pointers_to(variable_names_).data()));
  check(
      keel_problem_set_variable_bounds(problem(), every_other(LUv, n_var).data(), every_other(LUv + 1, n_var).data()));
}

// The rows of a variational problem become its F, for which the library takes no sizes.
void NlModel::describe_sizes() {
  ASL* asl = asl_;
  if (!request_.user_scaling.value_or(true)) return;
  const Sizes sizes = read_sizes(asl, variable_names_, row_names_);
  check(keel_problem_set_variable_scales(problem(), sizes.variables.data()));
  if (is_variational()) return;
  row_bounds_.sizes = sizes.rows;
  check(keel_problem_set_constraint_scales(problem(), sizes.rows.data()));
  check(keel_problem_set_objective_scale(problem(), sizes.objective));
}

void NlModel::describe_functions() {
  ASL* asl = asl_;
  if (evaluator_.has_objective()) check(keel_problem_set_objective(problem(), objective, if_trusted(gradient), this));
  check(keel_problem_set_maximize(problem(), maximizes() ? 1 : 0));
  check(keel_problem_set_constraint_names(problem(), pointers_to(row_names_).data()));
  check(keel_problem_set_constraint_bounds(problem(), every_other(LUrhs, n_con).data(),
                                           every_other(LUrhs + 1, n_con).data()));
  check(keel_problem_set_constraints(problem(), constraints, if_trusted(jacobian), this));

  describe_pattern(keel_problem_set_jacobian_pattern, evaluator_.jacobian_entries());
  std::vector<int32_t> linear(std::clamp(n_con - nlc, 0, n_con));  // A .nl file lists the nonlinear rows first.
  std::iota(linear.begin(), linear.end(), nlc + 1);
  check(keel_problem_set_linear_rows(problem(), static_cast<int32_t>(linear.size()), linear.data()));
}

void NlModel::describe_pairs() {
  const ASL* asl = asl_;
  std::vector<int32_t> rows;
  std::vector<int32_t> variables;
  for (int i = 0; i < n_con; ++i) {
    if (cvar[i] <= 0) continue;
    rows.push_back(i + 1);
    variables.push_back(cvar[i]);
  }
  check(keel_problem_set_complementarity(problem(), static_cast<int32_t>(rows.size()), rows.data(), variables.data()));
}

void NlModel::describe_field() {
  check(keel_problem_set_function(problem(), complementary_function, if_trusted(jacobian), this));
  Entries entries = evaluator_.jacobian_entries();
  for (int32_t& row : entries.rows) row = partner_[row];
  describe_pattern(keel_problem_set_function_pattern, std::move(entries));
}

void NlModel::describe_pattern(keel_error (*set)(keel_problem*, int64_t, const int32_t*, const int32_t*),
                               Entries entries) {
  // The problem counts from 1, so that its messages do.
  for (int32_t& row : entries.rows) ++row;
  for (int32_t& column : entries.columns) ++column;
  check(set(problem(), std::ssize(entries.rows), entries.rows.data(), entries.columns.data()));
}

void NlModel::provide_hessian(bool products_will_do) {
  if (is_variational() || variable_names_.empty()) return;
  if (products_will_do && evaluator_.hessian_seems_larger_than(kHugeHessian, initial_point().data()))
    return check(keel_problem_set_hessian_product(problem(), hessian_product, this));
  describe_pattern(keel_problem_set_hessian_pattern, evaluator_.find_hessian_entries());
  check(keel_problem_set_hessian(problem(), hessian, this));
}

std::vector<double> NlModel::initial_point() const {
  const ASL* asl = asl_;
  return X0 != nullptr ? std::vector<double>(X0, X0 + n_var) : std::vector<double>(n_var);
}

void NlModel::set_start(keel_solver* solver) const {
  ASL* asl = asl_;
  std::vector<double> y;
  std::vector<double> z;
  if (request_.warm_start.value_or(true)) {
    if (pi0 != nullptr) y = negated({pi0, pi0 + n_con});
    z = negated(initial_reduced_costs(asl));
  }
  if (keel_solver_set_start(solver, n_var > 0 ? X0 : nullptr, unless_zero(y), unless_zero(z)) != KEEL_OK) {
    throw Failure(std::string("the model's start is invalid: ") + keel_solver_message(solver));
  }
}

int NlModel::objective(const double* x, double* out, void* data) {
  return outcome(static_cast<NlModel*>(data)->evaluator_.objective(x, out));
}

int NlModel::gradient(const double* x, double* out, void* data) {
  return outcome(static_cast<NlModel*>(data)->evaluator_.gradient(x, out));
}

// The rows and their Jacobian say what is undefined by NaN, so that the solver can name the row and use the others.
int NlModel::constraints(const double* x, double* out, void* data) {
  static_cast<NlModel*>(data)->evaluator_.rows(x, out);
  return KEEL_EVAL_OK;
}

int NlModel::jacobian(const double* x, double* out, void* data) {
  static_cast<NlModel*>(data)->evaluator_.jacobian(x, out);
  return KEEL_EVAL_OK;
}

int NlModel::complementary_function(const double* x, double* out, void* data) {
  NlModel& self = *static_cast<NlModel*>(data);
  const ASL* asl = self.asl_;
  const std::vector<double> rows = self.row_values({x, x + n_var});
  for (std::size_t i = 0; i < rows.size(); ++i) out[self.partner_[i]] = rows[i] - (cvar[i] > 0 ? 0 : LUrhs[2 * i]);
  return KEEL_EVAL_OK;
}

int NlModel::hessian(const double* x, double weight, const double* y, double* values, void* data) {
  return outcome(static_cast<NlModel*>(data)->evaluator_.hessian(x, weight, y, values));
}

int NlModel::hessian_product(const double* x, double weight, const double* y, const double* v, double* out,
                             void* data) {
  return outcome(static_cast<NlModel*>(data)->evaluator_.hessian_product(x, weight, y, v, out));
}

std::vector<double> NlModel::row_values(const std::vector<double>& x) {
  std::vector<double> values(row_names_.size());
  if (!values.empty()) evaluator_.rows(x.data(), values.data());
  return values;
}

void NlModel::write_solution(const std::string& message, int result_number, std::vector<double> x,
                             std::vector<double> duals, const std::vector<double>& reduced_costs,
                             const std::vector<double>& error_estimates) {
  ASL* asl = asl_;
  return_reduced_costs(asl, reduced_costs, maximizes());
  return_error_estimates(asl, error_estimates);
  const std::string path = std::string(filename, stub_end) + ".sol";
  amplflag = 1;
  solve_result_num = result_number;
  // The library checks neither its writes nor its close, but a failed one leaves errno set.
  errno = 0;
  const int error = write_solf_ASL(asl, message.c_str(), x.data(), duals.data(), nullptr, path.c_str());
  if (error != 0 || (errno != 0 && errno != ENOTTY))
    throw Failure("cannot write " + path + ": " + std::strerror(errno));
}

}  // namespace keel::cli
