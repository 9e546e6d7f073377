// Ipopt's C interface: argument checks, and exceptions turned into its return values.
#include <IpStdCInterface.h>

#include <cerrno>
#include <cstdio>
#include <new>
#include <system_error>
#include <utility>

#include "ipopt/options.hpp"
#include "ipopt/run.hpp"
#include "ipopt/statement.hpp"
#include "support/text.hpp"

using keel::ipopt::Options;
using keel::ipopt::Refusal;
using keel::ipopt::Run;

struct IpoptProblemInfo {
  keel::ipopt::Statement statement;
  Options options{Options::Defaults::ipopt};
  Run* run = nullptr;  ///< During a solve.
};

namespace {

// The interface has no other way to give a cause.
void complain(const char* function, const char* why) { std::fprintf(stderr, "keel: %s: %s\n", function, why); }

void require(bool holds, const char* otherwise) {
  if (!holds) throw std::invalid_argument(otherwise);
}

template <typename Action>
bool succeeds(const char* function, Action action) {
  try {
    action();
    return true;
  } catch (const std::exception& error) {
    complain(function, error.what());
    return false;
  }
}

template <typename Action>
bool changes(const char* function, IpoptProblem problem, Action action) {
  return succeeds(function, [&] {
    require(problem != nullptr, "the problem is NULL");
    action(*problem);
  });
}

template <typename Value>
bool add_option(const char* function, IpoptProblem problem, const char* name, Value value) {
  return changes(function, problem, [&](IpoptProblemInfo& info) {
    if constexpr (std::is_pointer_v<Value>) require(value != nullptr, "the value is NULL");
    require(name != nullptr, "the name is NULL");
    info.options.set(name, keel::concat(value));
  });
}

std::vector<double> copy_of(const double* values, int count) {
  return values != nullptr ? std::vector<double>(values, values + count) : std::vector<double>();
}

/// A size matters only if one of the arrays that have it is asked for.
template <typename Read>
bool read_iterate(const char* function, IpoptProblem problem, std::optional<int> n, std::optional<int> m, Read read) {
  bool is_read = false;
  changes(function, problem, [&](IpoptProblemInfo& info) {
    require(info.run != nullptr && info.run->is_paused(), "this works only within the intermediate callback");
    require(n.value_or(info.statement.n) == info.statement.n && m.value_or(info.statement.m) == info.statement.m,
            "n or m is not the problem's");
    is_read = read(*info.run);
  });
  return is_read;
}

std::optional<int> size_if_any(int size, std::initializer_list<const double*> arrays) {
  for (const double* array : arrays) {
    if (array != nullptr) return size;
  }
  return std::nullopt;
}

ApplicationReturnStatus solve(IpoptProblem problem, const keel::ipopt::PointArrays& point, double* objective,
                              void* data) {
  if (problem == nullptr || point.x == nullptr) throw Refusal(Invalid_Problem_Definition, "the problem or x is NULL");
  if (problem->run != nullptr) throw Refusal(Invalid_Problem_Definition, "this problem is being solved already");
  Options options = problem->options;
  options.read_option_file();
  Run run(problem->statement, options, data);
  const std::unique_ptr<IpoptProblemInfo, void (*)(IpoptProblem)> running(problem,
                                                                          [](IpoptProblem p) { p->run = nullptr; });
  problem->run = &run;
  return run.solve(point, objective);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are Ipopt's.

IpoptProblem CreateIpoptProblem(ipindex n, ipnumber* x_L, ipnumber* x_U, ipindex m, ipnumber* g_L, ipnumber* g_U,
                                ipindex nele_jac, ipindex nele_hess, ipindex index_style, Eval_F_CB eval_f,
                                Eval_G_CB eval_g, Eval_Grad_F_CB eval_grad_f, Eval_Jac_G_CB eval_jac_g,
                                Eval_H_CB eval_h) {
  IpoptProblem problem = nullptr;
  succeeds(__func__, [&] {
    require(n >= 1 && m >= 0 && nele_jac >= 0 && nele_hess >= 0, "n is below 1, or another size is negative");
    require(m > 0 || nele_jac == 0, "the Jacobian has entries, but there are no rows");
    require(index_style == 0 || index_style == 1, "index_style is neither 0 nor 1");
    require(x_L != nullptr && x_U != nullptr && (m == 0 || (g_L != nullptr && g_U != nullptr)),
            "an array of bounds is NULL");
    require(eval_f != nullptr && eval_grad_f != nullptr && (m == 0 || (eval_g != nullptr && eval_jac_g != nullptr)),
            "a callback other than eval_h is NULL");
    keel::ipopt::Statement statement{
        n,         m,           copy_of(x_L, n), copy_of(x_U, n), copy_of(g_L, m), copy_of(g_U, m), nele_jac,
        nele_hess, index_style, eval_f,          eval_grad_f,     eval_g,          eval_jac_g,      eval_h};
    problem = new IpoptProblemInfo{std::move(statement)};
  });
  return problem;
}

void FreeIpoptProblem(IpoptProblem ipopt_problem) { delete ipopt_problem; }

bool AddIpoptStrOption(IpoptProblem ipopt_problem, char* keyword, char* val) {
  return add_option(__func__, ipopt_problem, keyword, val);
}

bool AddIpoptNumOption(IpoptProblem ipopt_problem, char* keyword, ipnumber val) {
  return add_option(__func__, ipopt_problem, keyword, val);
}

bool AddIpoptIntOption(IpoptProblem ipopt_problem, char* keyword, ipindex val) {
  return add_option(__func__, ipopt_problem, keyword, val);
}

bool OpenIpoptOutputFile(IpoptProblem ipopt_problem, char* file_name, int print_level) {
  return changes(__func__, ipopt_problem, [&](IpoptProblemInfo& info) {
    require(file_name != nullptr, "the name is NULL");
    Options options = info.options;
    options.set("file_print_level", keel::concat(print_level));
    options.set("output_file", file_name);
    options.set("file_append", "yes");
    std::FILE* file = std::fopen(file_name, "w");
    if (file == nullptr)
      throw std::system_error(errno, std::generic_category(), keel::concat("cannot write ", file_name));
    std::fclose(file);
    info.options = std::move(options);
  });
}

bool SetIpoptProblemScaling(IpoptProblem ipopt_problem, ipnumber obj_scaling, ipnumber* x_scaling,
                            ipnumber* g_scaling) {
  return changes(__func__, ipopt_problem, [&](IpoptProblemInfo& info) {
    require(info.run == nullptr, "this problem is being solved");
    info.statement.x_factors = copy_of(x_scaling, info.statement.n);
    info.statement.g_factors = copy_of(g_scaling, info.statement.m);
    info.statement.objective_factor = obj_scaling;
  });
}

bool SetIntermediateCallback(IpoptProblem ipopt_problem, Intermediate_CB intermediate_cb) {
  return changes(__func__, ipopt_problem,
                 [&](IpoptProblemInfo& info) { info.statement.intermediate = intermediate_cb; });
}

ApplicationReturnStatus IpoptSolve(IpoptProblem ipopt_problem, ipnumber* x, ipnumber* g, ipnumber* obj_val,
                                   ipnumber* mult_g, ipnumber* mult_x_L, ipnumber* mult_x_U, UserDataPtr user_data) {
  const auto fail = [](ApplicationReturnStatus status, const char* why) {
    complain("IpoptSolve", why);
    return status;
  };
  try {
    return solve(ipopt_problem, {x, g, mult_g, mult_x_L, mult_x_U}, obj_val, user_data);
  } catch (const Refusal& refusal) {
    return fail(refusal.status, refusal.what());
  } catch (const std::invalid_argument& error) {
    return fail(Invalid_Option, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Insufficient_Memory, "memory ran out");
  } catch (const std::exception& error) {
    return fail(Internal_Error, error.what());
  }
}

bool GetIpoptCurrentIterate(IpoptProblem ipopt_problem, bool /*scaled*/, ipindex n, ipnumber* x, ipnumber* z_L,
                            ipnumber* z_U, ipindex m, ipnumber* g, ipnumber* lambda) {
  return read_iterate(__func__, ipopt_problem, size_if_any(n, {x, z_L, z_U}), size_if_any(m, {g, lambda}),
                      [&](Run& run) {
                        return run.read_point({x, g, lambda, z_L, z_U});
                      });
}

bool GetIpoptCurrentViolations(IpoptProblem ipopt_problem, bool /*scaled*/, ipindex n, ipnumber* x_L_violation,
                               ipnumber* x_U_violation, ipnumber* compl_x_L, ipnumber* compl_x_U, ipnumber* grad_lag_x,
                               ipindex m, ipnumber* nlp_constraint_violation, ipnumber* compl_g) {
  const keel::ipopt::ViolationArrays out{
      x_L_violation, x_U_violation, compl_x_L, compl_x_U, grad_lag_x, nlp_constraint_violation, compl_g};
  return read_iterate(
      __func__, ipopt_problem, size_if_any(n, {x_L_violation, x_U_violation, compl_x_L, compl_x_U, grad_lag_x}),
      size_if_any(m, {nlp_constraint_violation, compl_g}), [&](Run& run) { return run.read_violations(out); });
}

void GetIpoptVersion(int* major, int* minor, int* release) {
  if (major != nullptr) *major = IPOPT_VERSION_MAJOR;
  if (minor != nullptr) *minor = IPOPT_VERSION_MINOR;
  if (release != nullptr) *release = IPOPT_VERSION_RELEASE;
}

// NOLINTEND(readability-identifier-naming)
