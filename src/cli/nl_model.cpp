#include "nl_model.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <numeric>
#include <utility>

#include "complementarity.hpp"
#include "failure.hpp"
#include "reader_check.hpp"
#include "suffixes.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

int outcome(bool defined) { return defined ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED; }

/// The first `count` lines of the file, and AMPL's own kind of name for any that it lacks.
std::vector<std::string> read_names(const std::string& path, int count, const std::string& generic) {
  std::ifstream file(path);
  std::vector<std::string> names(count);
  for (int k = 0; k < count; ++k) {
    std::getline(file, names[k]);
    if (names[k].ends_with('\r')) names[k].pop_back();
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

}  // namespace

NlModel::NlModel(const std::string& stub) : evaluator_(stub), partner_(match_rows_to_variables(asl_)) { describe(); }

bool NlModel::replace_wrong_derivatives(const std::vector<double>& x) {
  const Source sound = sound_source(evaluator_, x);
  if (sound == source()) return false;
  evaluator_.use(sound);
  describe();
  return true;
}

keel_eval_fn NlModel::if_trusted(keel_eval_fn derivative) const {
  return source() == Source::differences ? nullptr : derivative;
}

void NlModel::describe() {
  ASL* asl = asl_;
  keel_problem* created = nullptr;
  const keel_error error = is_variational() ? keel_problem_create_variational(n_var, 0, &created)
                                            : keel_problem_create_program(n_var, n_con, &created);
  if (error != KEEL_OK) throw Failure(keel_error_message(error));
  problem_.reset(created);
  check(keel_problem_set_index_base(problem(), 1));
  describe_names(std::string(filename, stub_end));
  describe_bounds();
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

void NlModel::describe_names(const std::string& stub) {
  const ASL* asl = asl_;
  variable_names_ = read_names(stub + ".col", n_var, "_svar");
  row_names_ = read_names(stub + ".row", n_con, "_scon");
  check(keel_problem_set_variable_names(problem(), pointers_to(variable_names_).data()));
  check(keel_problem_set_constraint_names(problem(), pointers_to(row_names_).data()));
}

void NlModel::describe_bounds() {
  const ASL* asl = asl_;
  const auto describe = [&](auto set, const real* bounds, const std::vector<std::string>& names) {
    const std::vector<double> lower = every_other(bounds, static_cast<int>(names.size()));
    const std::vector<double> upper = every_other(bounds + 1, static_cast<int>(names.size()));
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (lower[k] > upper[k]) throw Failure("the model is invalid: the bounds of " + names[k] + " cross");
    }
    check(set(problem(), lower.data(), upper.data()));
  };
  describe(keel_problem_set_variable_bounds, LUv, variable_names_);
  if (!is_variational()) describe(keel_problem_set_constraint_bounds, LUrhs, row_names_);
}

// The rows of a variational problem become its F, for which the library takes no sizes.
void NlModel::describe_sizes() {
  ASL* asl = asl_;
  const Sizes sizes = read_sizes(asl, variable_names_, row_names_);
  check(keel_problem_set_variable_scales(problem(), sizes.variables.data()));
  if (is_variational()) return;
  check(keel_problem_set_constraint_scales(problem(), sizes.rows.data()));
  check(keel_problem_set_objective_scale(problem(), sizes.objective));
}

void NlModel::describe_functions() {
  ASL* asl = asl_;
  if (evaluator_.has_objective()) check(keel_problem_set_objective(problem(), objective, if_trusted(gradient), this));
  check(keel_problem_set_maximize(problem(), n_obj > 0 ? objtype[0] : 0));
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

void NlModel::provide_hessian() {
  if (is_variational()) return;
  describe_pattern(keel_problem_set_hessian_pattern, evaluator_.find_hessian_entries());
  check(keel_problem_set_hessian(problem(), hessian, this));
}

std::vector<double> NlModel::initial_point() const {
  const ASL* asl = asl_;
  return X0 != nullptr ? std::vector<double>(X0, X0 + n_var) : std::vector<double>(n_var);
}

void NlModel::set_start(keel_solver* solver) const {
  const ASL* asl = asl_;
  std::vector<double> y;
  // Some writers list zeros for duals that were never set.
  if (pi0 != nullptr && std::any_of(pi0, pi0 + n_con, [](real dual) { return dual != 0; })) {
    std::transform(pi0, pi0 + n_con, std::back_inserter(y), std::negate<>());
  }
  if (keel_solver_set_start(solver, X0, y.empty() ? nullptr : y.data(), nullptr) != KEEL_OK) {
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

std::vector<double> NlModel::row_values(const std::vector<double>& x) {
  std::vector<double> values(row_names_.size());
  if (!values.empty()) evaluator_.rows(x.data(), values.data());
  return values;
}

void NlModel::write_solution(const std::string& message, int result_number, std::vector<double> x,
                             std::vector<double> duals) {
  ASL* asl = asl_;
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
