#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "cli/nl_evaluator.hpp"
#include "programs.hpp"

// Last, since it defines many common words as macros.
#include "cli/asl_library.hpp"

namespace speed {
namespace {

Entries converted(keel::cli::Entries entries) { return {std::move(entries.rows), std::move(entries.columns)}; }

void split_bounds(const real* pairs, int count, std::vector<double>& lower, std::vector<double>& upper) {
  for (int k = 0; k < count; ++k) {
    lower.push_back(*pairs++);
    upper.push_back(*pairs++);
  }
}

class NlProgram final : public Program {
 public:
  explicit NlProgram(const std::string& path) : evaluator_(path) {
    if (n_cc > 0) throw std::runtime_error(path + " has complementarity rows");
    stated.start.resize(n_var);
    if (X0 != nullptr) std::copy_n(X0, n_var, stated.start.begin());
    split_bounds(LUv, n_var, stated.lower, stated.upper);
    split_bounds(LUrhs, n_con, stated.row_lower, stated.row_upper);
    for (int row = nlc; row < n_con; ++row) stated.linear_rows.push_back(row);
    stated.has_objective = evaluator_.has_objective();
    stated.objective_sign = n_obj > 0 && objtype[0] != 0 ? -1 : 1;
    stated.jacobian = converted(evaluator_.jacobian_entries());
    stated.hessian = converted(evaluator_.find_hessian_entries());
  }

  bool objective(const double* x, double* out) override {
    if (!evaluator_.objective(x, out)) return false;
    *out *= stated.objective_sign;
    return true;
  }

  bool gradient(const double* x, double* out) override {
    if (!evaluator_.gradient(x, out)) return false;
    if (stated.objective_sign < 0) std::transform(out, out + n_var, out, std::negate<>());
    return true;
  }

  bool constraints(const double* x, double* out) override { return evaluator_.rows(x, out); }
  bool jacobian(const double* x, double* out) override { return evaluator_.jacobian(x, out); }

  bool hessian(const double* x, double weight, const double* y, double* out) override {
    return evaluator_.hessian(x, stated.objective_sign * weight, y, out);
  }

  void write_solution(const std::vector<double>& x, const std::vector<double>& y) override {
    std::vector<double> duals(y);
    for (double& dual : duals) dual *= -stated.objective_sign;
    amplflag = 1;
    solve_result_num = 0;
    write_sol("solved", const_cast<real*>(x.data()), duals.data(), nullptr);
  }

 private:
  keel::cli::NlEvaluator evaluator_;
  ASL* asl = evaluator_.library();  // NOLINT(readability-identifier-naming): the library's macros need this name.
};

}  // namespace

std::unique_ptr<Program> read_program(const std::string& path) { return std::make_unique<NlProgram>(path); }

}  // namespace speed
