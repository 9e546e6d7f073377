#include "nl_model.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <numeric>

#include "complementarity.hpp"
#include "failure.hpp"
#include "nl_reader.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

/// The AMPL library takes its inputs as writable, and does not write to them.
real* input(const double* values) { return const_cast<real*>(values); }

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

NlModel::NlModel(const std::string& stub) : stub_(stub), asl_(read_nl(stub, Derivatives::second)) {
  ASL* asl = asl_;
  keel_problem* created = nullptr;
  const keel_error error = n_cc > 0 ? keel_problem_create_variational(n_var, 0, &created)
                                    : keel_problem_create_program(n_var, n_con, &created);
  if (error != KEEL_OK) throw Failure(keel_error_message(error));
  problem_.reset(created);
  check(keel_problem_set_index_base(problem(), 1));
  describe_names(std::string(filename, stub_end));
  describe_bounds();
  if (n_cc > 0) {
    describe_complementarity();
  } else {
    describe_functions();
  }
}

NlModel::~NlModel() {
  ASL_free(&first_order_);
  ASL_free(&asl_);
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
  if (n_cc == 0) describe(keel_problem_set_constraint_bounds, LUrhs, row_names_);
}

void NlModel::describe_functions() {
  ASL* asl = asl_;
  // Modelling systems write a zero objective for a model that has none.
  if (has_variable_objective(asl) || (n_obj > 0 && (n_con == 0 || objconst(0) != 0)))
    check(keel_problem_set_objective(problem(), objective, gradient, this));
  check(keel_problem_set_maximize(problem(), n_obj > 0 ? objtype[0] : 0));
  check(keel_problem_set_constraints(problem(), constraints, jacobian, this));

  describe_jacobian(keel_problem_set_jacobian_pattern);
  std::vector<int32_t> linear(std::clamp(n_con - nlc, 0, n_con));  // A .nl file lists the nonlinear rows first.
  std::iota(linear.begin(), linear.end(), nlc + 1);
  check(keel_problem_set_linear_rows(problem(), static_cast<int32_t>(linear.size()), linear.data()));
}

void NlModel::describe_complementarity() {
  partner_ = match_rows_to_variables(asl_, variable_names_, row_names_);
  check(keel_problem_set_function(problem(), complementary_function, jacobian, this));
  describe_jacobian(keel_problem_set_function_pattern);
}

void NlModel::describe_jacobian(keel_error (*set_pattern)(keel_problem*, int64_t, const int32_t*, const int32_t*)) {
  const ASL* asl = asl_;
  std::vector<int32_t> rows(nzc);
  std::vector<int32_t> columns(nzc);
  for (int i = 0; i < n_con; ++i) {
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
      rows[entry->goff] = (partner_.empty() ? i : partner_[i]) + 1;
      columns[entry->goff] = entry->varno + 1;
    }
  }
  check(set_pattern(problem(), nzc, rows.data(), columns.data()));
}

void NlModel::provide_hessian() {
  ASL* asl = asl_;
  if (n_cc > 0) return;
  objective_weights_.assign(n_obj, 0);
  const fint count = sphsetup(-1, n_obj > 0 ? 1 : 0, n_con > 0 ? 1 : 0, 1);
  std::vector<int32_t> rows(count);
  std::vector<int32_t> columns(count);
  for (int j = 0; j < n_var; ++j) {
    for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; ++k) {
      rows[k] = static_cast<int32_t>(sputinfo->hrownos[k] + 1);
      columns[k] = j + 1;
    }
  }
  check(keel_problem_set_hessian_pattern(problem(), count, rows.data(), columns.data()));
  check(keel_problem_set_hessian(problem(), hessian, this));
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

// The library forms second derivatives along with values, and fails where only those are undefined, as for x^1.5 at 0.
// So after an error the model is read once more, without them, and asked again.
template <typename Call>
int NlModel::evaluate(void* data, Call call) {
  NlModel& self = *static_cast<NlModel*>(data);
  fint error = 0;
  if (survives(self.asl_, [&] { call(self.asl_, &error); }) && error == 0) return KEEL_EVAL_OK;
  if (self.first_order_ == nullptr) self.first_order_ = read_nl(self.stub_, Derivatives::first);
  error = 0;
  const bool survived = survives(self.first_order_, [&] { call(self.first_order_, &error); });
  return survived && error == 0 ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED;
}

int NlModel::objective(const double* x, double* out, void* data) {
  return evaluate(data, [&](ASL* asl, fint* error) { *out = objval(0, input(x), error); });
}

int NlModel::gradient(const double* x, double* out, void* data) {
  return evaluate(data, [&](ASL* asl, fint* error) { objgrd(0, input(x), out, error); });
}

int NlModel::constraints(const double* x, double* out, void* data) {
  return evaluate(data, [&](ASL* asl, fint* error) { conval(input(x), out, error); });
}

int NlModel::jacobian(const double* x, double* out, void* data) {
  return evaluate(data, [&](ASL* asl, fint* error) { jacval(input(x), out, error); });
}

int NlModel::complementary_function(const double* x, double* out, void* data) {
  NlModel& self = *static_cast<NlModel*>(data);
  const ASL* asl = self.asl_;
  const std::vector<double> rows = self.row_values({x, x + n_var});
  for (std::size_t i = 0; i < rows.size(); ++i) out[self.partner_[i]] = rows[i] - (cvar[i] > 0 ? 0 : LUrhs[2 * i]);
  return rows.empty() ? KEEL_EVAL_UNDEFINED : KEEL_EVAL_OK;
}

// sphes works at the library's latest point, evaluates what it lacks there, and reports errors only by a jump.
int NlModel::hessian(const double* x, double weight, const double* y, double* values, void* data) {
  NlModel& self = *static_cast<NlModel*>(data);
  ASL* asl = self.asl_;
  fint error = 0;
  xknowne(input(x), &error);
  if (n_obj > 0) self.objective_weights_[0] = weight;
  const bool defined =
      error == 0 && survives(asl, [&] {
        sphes(values, -1, n_obj > 0 ? self.objective_weights_.data() : nullptr, n_con > 0 ? input(y) : nullptr);
      });
  xunknown();
  return defined ? KEEL_EVAL_OK : KEEL_EVAL_UNDEFINED;
}

std::vector<double> NlModel::row_values(const std::vector<double>& x) {
  std::vector<double> values(row_names_.size());
  if (!values.empty() && constraints(x.data(), values.data(), this) != KEEL_EVAL_OK) values.clear();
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
