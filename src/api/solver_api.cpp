#include "api/arguments.hpp"
#include "api/handles.hpp"
#include "solver/options_file.hpp"

namespace {

using keel::guarded;
using keel::Options;
using keel::required;
using keel::Solver;
using keel::Status;

constexpr bool same(Status inner, keel_status outer) { return static_cast<int>(inner) == outer; }
static_assert(same(Status::running, KEEL_RUNNING) && same(Status::solved, KEEL_SOLVED) &&
              same(Status::acceptable, KEEL_ACCEPTABLE) && same(Status::infeasible, KEEL_INFEASIBLE) &&
              same(Status::unbounded, KEEL_UNBOUNDED) && same(Status::stalled, KEEL_STALLED) &&
              same(Status::iteration_limit, KEEL_ITERATION_LIMIT) && same(Status::time_limit, KEEL_TIME_LIMIT) &&
              same(Status::interrupted, KEEL_INTERRUPTED) && same(Status::undefined_start, KEEL_UNDEFINED_START) &&
              same(Status::invalid_problem, KEEL_INVALID_PROBLEM) && same(Status::out_of_memory, KEEL_OUT_OF_MEMORY) &&
              same(Status::internal_error, KEEL_INTERNAL_ERROR) &&
              same(Status::linear_solver_failed, KEEL_LINEAR_SOLVER_FAILED));

keel_status run(keel_solver* handle, Status (Solver::*how_far)() noexcept) {
  if (handle == nullptr) return KEEL_INVALID_PROBLEM;
  if (handle->solver.is_busy()) {
    handle->error.set(KEEL_ERROR_WRONG_STATE, "a solver cannot be run from its own callback");
    return KEEL_INVALID_PROBLEM;
  }
  const keel::WithoutTraps without_traps;
  const Status status = (handle->solver.*how_far)();
  handle->error.clear();
  return static_cast<keel_status>(status);
}

template <typename Change>
keel_error edit_options(keel_solver* handle, Change change) {
  return guarded(handle, [&] { handle->solver.edit_options(change); });
}

/// A system keeps no z, and gets zeros.
void copy_out(const keel::Vector& values, keel::Index size, double sign, double* out, const char* name) {
  if (size == 0) return;
  Eigen::Map<keel::Vector> target(required(out, name), size);
  if (values.size() == 0) {
    target.setZero();
  } else {
    target = sign * values.array() + 0.0;
  }
}

const char* keep_report(keel_solver* solver, const std::vector<std::string>& lines) {
  solver->report.clear();
  for (const std::string& line : lines) solver->report.append(line).append("\n");
  return solver->report.c_str();
}

}  // namespace

keel_error keel_solver_create(keel_problem* problem, const char* method, keel_solver** out) {
  if (out != nullptr) *out = nullptr;
  if (problem == nullptr) return KEEL_ERROR_NULL_ARGUMENT;
  // Threads may create solvers for one problem at once, so success must not write to it.
  struct {
    keel::CallError error;
  } outcome;
  const keel_error code = guarded(&outcome, [&] {
    required(out, "out");
    auto solver = std::make_unique<keel_solver>(problem->shared);
    if (method != nullptr) solver->solver.edit_options([&](Options& options) { options.set("method", method); });
    *out = solver.release();
  });
  if (code != KEEL_OK || problem->error.is_set()) problem->error = std::move(outcome.error);
  return code;
}

void keel_solver_free(keel_solver* solver) { delete solver; }

const char* keel_solver_message(const keel_solver* solver) {
  if (solver == nullptr) return "solver is NULL";
  if (solver->error.is_set()) return solver->error.text();
  const keel::Result& result = solver->solver.result();
  return result.status == Status::out_of_memory ? "memory ran out" : result.message.c_str();
}

keel_error keel_solver_set_option(keel_solver* solver, const char* name, const char* value) {
  return edit_options(solver, [&](Options& options) { options.set(required(name, "name"), required(value, "value")); });
}

keel_error keel_solver_set_option_real(keel_solver* solver, const char* name, double value) {
  return edit_options(solver, [&](Options& options) { options.set(required(name, "name"), value); });
}

keel_error keel_solver_set_option_integer(keel_solver* solver, const char* name, int64_t value) {
  return keel_solver_set_option_real(solver, name, static_cast<double>(value));
}

keel_error keel_solver_get_option(const keel_solver* solver, const char* name, const char** value) {
  return guarded(solver,
                 [&] { *required(value, "value") = solver->solver.options().get(required(name, "name")).c_str(); });
}

keel_error keel_solver_read_options(keel_solver* solver, const char* path) {
  return edit_options(solver, [&](Options& options) { keel::read_options_file(required(path, "path"), options); });
}

keel_error keel_solver_set_start(keel_solver* solver, const double* x, const double* y, const double* z) {
  return guarded(solver, [&] {
    const keel::Problem& problem = solver->solver.problem();
    const keel::Arguments read(problem.naming.base);
    solver->solver.set_start(
        {read.vector(x, problem.n, "x"), read.vector(y, problem.m, "y"), read.vector(z, problem.n, "z")});
  });
}

keel_error keel_solver_set_log(keel_solver* solver, keel_log_fn log, void* data) {
  return guarded(solver, [&] {
    const auto sink = [log, data](const std::string& line) { log(line.c_str(), data); };
    solver->solver.set_log(log != nullptr ? keel::Log::Sink(sink) : nullptr);
  });
}

keel_error keel_solver_set_monitor(keel_solver* solver, keel_monitor_fn monitor, void* data) {
  return guarded(solver, [&] {
    const auto ask = [solver, monitor, data] { return monitor(solver, data) != 0; };
    solver->solver.set_monitor(monitor != nullptr ? std::function<bool()>(ask) : nullptr);
  });
}

keel_error keel_solver_set_linear_solver(keel_solver* solver, keel_analyse_fn analyse, keel_factor_fn factor,
                                         keel_solve_fn solve, keel_release_fn release, void* data) {
  return guarded(solver, [&] {
    if (analyse == nullptr && factor == nullptr && solve == nullptr && release == nullptr)
      return solver->solver.set_linear_solver({});
    solver->solver.set_linear_solver({required(analyse, "the callback analyse"),
                                      required(factor, "the callback factor"), required(solve, "the callback solve"),
                                      required(release, "the callback release"), data});
  });
}

keel_status keel_solver_iterate(keel_solver* solver) { return run(solver, &Solver::iterate); }

keel_status keel_solver_solve(keel_solver* solver) { return run(solver, &Solver::solve); }

void keel_solver_interrupt(keel_solver* solver) {
  if (solver != nullptr) solver->solver.interrupt();
}

keel_error keel_solver_get_x(const keel_solver* solver, double* x) {
  return guarded(solver, [&] {
    const keel::Result& result = solver->solver.result();
    copy_out(result.at.point.x, solver->solver.problem().n, 1, x, "x");
  });
}

keel_error keel_solver_get_y(const keel_solver* solver, double* y) {
  return guarded(solver, [&] {
    const keel::Result& result = solver->solver.result();
    copy_out(result.at.point.y, solver->solver.problem().m, result.sense, y, "y");
  });
}

keel_error keel_solver_get_z(const keel_solver* solver, double* z) {
  return guarded(solver, [&] {
    const keel::Result& result = solver->solver.result();
    copy_out(result.at.point.z, solver->solver.problem().n, result.sense, z, "z");
  });
}

keel_error keel_solver_get_error_estimates(keel_solver* solver, double* errors) {
  return guarded(solver, [&] {
    const keel::Vector& estimates = solver->solver.result().errors;
    Eigen::Map<keel::Vector> target(required(errors, "errors"), solver->solver.problem().n);
    if (estimates.size() == 0) {
      target.setConstant(keel::kInfinity);
    } else {
      target = estimates;
    }
  });
}

keel_error keel_solver_get_real(const keel_solver* solver, const char* name, double* value) {
  return guarded(solver, [&] {
    required(value, "value");
    *value = solver->solver.real(required(name, "name"));
  });
}

keel_error keel_solver_get_integer(const keel_solver* solver, const char* name, int64_t* value) {
  return guarded(solver, [&] {
    required(value, "value");
    *value = solver->solver.integer(required(name, "name"));
  });
}

keel_error keel_solver_get_string(const keel_solver* solver, const char* name, const char** value) {
  return guarded(solver,
                 [&] { *required(value, "value") = solver->solver.result().text(required(name, "name")).data(); });
}

keel_error keel_solver_diagnose(keel_solver* solver, const char** report) {
  return guarded(solver, [&] {
    required(report, "report");
    *report = keep_report(solver, solver->solver.report());
  });
}

keel_error keel_solver_get_violations(const keel_solver* solver, double* violations) {
  return guarded(solver, [&] {
    copy_out(solver->solver.diagnosis().violations(), solver->solver.problem().m, 1, violations, "violations");
  });
}

keel_error keel_solver_get_dependencies(keel_solver* solver, int32_t* groups) {
  return guarded(solver, [&] {
    const std::vector<keel::Index>& found = solver->solver.diagnosis().dependency_groups();
    if (!found.empty()) std::copy(found.begin(), found.end(), required(groups, "groups"));
  });
}

keel_error keel_solver_check_derivatives(keel_solver* solver, int64_t* errors, const char** report) {
  return guarded(solver, [&] {
    required(errors, "errors");
    required(report, "report");
    const keel::DerivativeReport found = solver->solver.check_derivatives();
    *report = keep_report(solver, found.lines);
    *errors = found.errors;
  });
}
