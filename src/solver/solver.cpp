#include "solver/solver.hpp"

#include <new>
#include <utility>

namespace keel {
namespace {

Status status_of(Stop::Cause cause) {
  switch (cause) {
    case Stop::Cause::interrupted:
      return Status::interrupted;
    case Stop::Cause::time_limit:
      return Status::time_limit;
    case Stop::Cause::evaluation_limit:
      return Status::iteration_limit;
    case Stop::Cause::undefined_start:
      return Status::undefined_start;
    case Stop::Cause::linear_solver:
      return Status::linear_solver_failed;
    case Stop::Cause::invalid_problem:
      break;
  }
  return Status::invalid_problem;
}

/// What there is to read until a solve has evaluated its start.
Result result_at(const GivenStart& start, const Problem& p) {
  Result result;
  result.sense = p.maximize ? -1 : 1;
  result.at.point = {p.variables.clamp(start.x.size() > 0 ? start.x : Vector::Zero(p.n)), Vector::Zero(p.m),
                     Vector::Zero(p.kind.has_multipliers ? p.n : 0)};
  if (start.y.size() > 0) result.at.point.y = result.sense * start.y;
  if (start.z.size() > 0 && p.kind.has_multipliers) result.at.point.z = result.sense * start.z;
  return result;
}

/// Sets a flag for as long as it lives.
class Raised {
 public:
  explicit Raised(bool& flag) : flag_(flag) { flag_ = true; }
  Raised(const Raised&) = delete;
  Raised& operator=(const Raised&) = delete;
  ~Raised() { flag_ = false; }

 private:
  bool& flag_;
};

}  // namespace

Solver::Solver(std::shared_ptr<const SharedProblem> problem)
    : problem_(std::move(problem)), result_(result_at(start_, problem_->problem)) {}

void Solver::set_start(GivenStart start) {
  if (busy_) throw InputError(InputError::Kind::wrong_state, "the start cannot be set from the solver's own callback");
  result_ = result_at(start, problem());
  solve_.reset();
  host_.release_all();
  running_ = false;
  start_ = std::move(start);
  wants_new_solve_ = true;
}

void Solver::set_linear_solver(const HostCallbacks& callbacks) {
  if (busy_ || running_)
    throw InputError(InputError::Kind::wrong_state, "the linear solver cannot be set while a solve is under way");
  if (solve_) solve_->forget_sensitivity();
  host_.set(callbacks);
  wants_new_solve_ = true;
}

LinearSetup Solver::linear_setup() {
  const Settings& settings = options_.settings();
  return {host_.is_set() ? Backend::host : settings.linear_solver, &host_, {settings.threads, [this] {
                                                                              budget_->check();
                                                                            }}};
}

Diagnosis& Solver::diagnosis() const {
  if (running_ || !solve_ || solve_->diagnosis() == nullptr) {
    throw InputError(InputError::Kind::wrong_state,
                     "there is no diagnosis until a solve has got past its start and ended");
  }
  return *solve_->diagnosis();
}

template <typename Read>
decltype(auto) Solver::read_fit(Read read) const {
  const auto require = [](bool holds, const std::string& message) {
    if (!holds) throw InputError(InputError::Kind::wrong_state, message);
  };
  require(problem().kind.is_fit(), concat("this call does not apply to ", problem().kind.name));
  require(!busy_, "a fit's results cannot be read from the solver's own callback");
  require(!running_ && solve_ && solve_->diagnosis() != nullptr,
          "a fit has no results until a solve has got past its start and ended");
  const Raised busy(busy_);
  try {
    return read(*solve_);
  } catch (const Stop& stop) {
    throw InputError(InputError::Kind::wrong_state, stop.what());
  }
}

std::vector<std::string> Solver::report() const {
  if (!problem().kind.is_fit()) return diagnosis().report(true);
  return read_fit([](Solve& solve) { return solve.report(true); });
}

Vector Solver::residuals() const {
  return read_fit([](Solve& solve) { return solve.residuals(); });
}

const Covariance& Solver::covariance() const {
  return read_fit([&](Solve& solve) -> const Covariance& {
    if (result_.status <= Status::acceptable) return solve.covariance();
    throw InputError(
        InputError::Kind::wrong_state,
        concat("errors can be estimated only for a fit that has converged, and this one ended with the status ",
               status_name(result_.status)));
  });
}

double Solver::real(std::string_view name) const {
  if (problem().kind.is_fit() && name == "residual") return std::sqrt(2 * result_.at.objective);
  return problem().kind.is_fit() && name == "residual_deviation" ? covariance().deviation() : result_.real(name);
}

Count Solver::integer(std::string_view name) const {
  if (problem().kind.is_fit() && name == "residuals") return problem().residuals;
  return problem().kind.is_fit() && name == "degrees_of_freedom" ? covariance().degrees_of_freedom()
                                                                 : result_.integer(name);
}

DerivativeReport Solver::check_derivatives() {
  if (busy_)
    throw InputError(InputError::Kind::wrong_state, "derivatives cannot be checked from the solver's own callback");
  const Raised busy(busy_);
  const Problem snapshot = problem();
  Budget budget(interrupted_);
  budget.enforce();
  try {
    return keel::check_derivatives(snapshot, start_.x, options_.settings().function_precision, budget);
  } catch (const Stop& stop) {
    throw InputError(InputError::Kind::wrong_state, stop.what());
  }
}

Sensitivity& Solver::sensitivity() {
  if (busy_)
    throw InputError(InputError::Kind::wrong_state, "sensitivities cannot be had from the solver's own callback");
  if (running_ || !solve_)
    throw InputError(InputError::Kind::wrong_state, "there are no sensitivities until a solve has ended at a solution");
  const Raised busy(busy_);
  try {
    return solve_->sensitivity(linear_setup());
  } catch (const Stop& stop) {
    throw InputError(InputError::Kind::wrong_state, stop.what());
  }
}

Status Solver::solve() noexcept {
  wants_new_solve_ = true;
  while (iterate() == Status::running) {
  }
  return result_.status;
}

Status Solver::iterate() noexcept {
  if (!running_ && !wants_new_solve_ && begun_revision_ == problem_->revision) return result_.status;
  const Raised busy(busy_);
  try {
    if (!std::exchange(running_, true)) begin();
    solve_->iterate();
  } catch (const StopAtStart& stop) {
    result_.evaluations = stop.counts;
    result_.at.objective = stop.objective;
    fail(status_of(stop.cause()), stop.what());
  } catch (const Stop& stop) {
    fail(status_of(stop.cause()), stop.what());
  } catch (const std::bad_alloc&) {
    fail(Status::out_of_memory, "memory ran out");
  } catch (const std::exception& error) {
    fail(Status::internal_error, error.what());
  } catch (...) {
    fail(Status::internal_error, "a callback threw an exception");
  }
  if (result_.status != Status::running) finish();
  return result_.status;
}

void Solver::begin() {
  solve_.reset();
  host_.release_all();
  const Settings& settings = options_.settings();
  log_.emplace(sink_, settings.verbosity);
  budget_.emplace(interrupted_, settings.max_seconds, settings.max_evaluations, settings.threads);
  analyses_.set_up(linear_setup());
  if (!settings.quasi_newton_keep) history_ = {};
  begun_revision_ = problem_->revision;
  result_ = result_at(start_, problem());
  // A copy, since from here on a callback may change the problem.
  const auto to_check = settings.check_derivatives && sink_ ? std::optional(problem()) : std::nullopt;
  solve_ = std::make_unique<Solve>(problem(), start_,
                                   SolveContext{settings, monitor_, *log_, *budget_, analyses_, history_, result_});
  if (to_check) log_derivative_check(*to_check);
}

// The check evaluates near the start. That the model is undefined there is no reason not to solve it.
void Solver::log_derivative_check(const Problem& problem) {
  budget_->enforce();
  try {
    log_->notes(keel::check_derivatives(problem, start_.x, options_.settings().function_precision, *budget_).lines);
  } catch (const Stop& stop) {
    if (stop.cause() != Stop::Cause::undefined_start && stop.cause() != Stop::Cause::invalid_problem) throw;
    log_->note(stop.what());
  }
  budget_->release();
}

void Solver::fail(Status status, const char* message) noexcept {
  result_.status = status;
  try {
    if (solve_) solve_->abandon();
    result_.message = message;
  } catch (...) {
    result_.status = Status::out_of_memory;
  }
}

void Solver::finish() noexcept {
  running_ = false;
  host_.release_all();
  try {
    log_->summary(result_);
    const DiagnosisLevel level = options_.settings().diagnosis;
    if (solve_ && solve_->diagnosis() != nullptr && log_->wants_notes() && level != DiagnosisLevel::none)
      log_->notes(solve_->report(level == DiagnosisLevel::full));
  } catch (...) {  // The result stands even if it cannot be logged.
  }
  wants_new_solve_ = false;
}

}  // namespace keel
