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
    case Stop::Cause::undefined_start:
      return Status::undefined_start;
    case Stop::Cause::invalid_problem:
      break;
  }
  return Status::invalid_problem;
}

}  // namespace

Solver::Solver(std::shared_ptr<const SharedProblem> problem) : problem_(std::move(problem)) { reset_result(); }

Options& Solver::edit_options() {
  result_revision_.reset();
  return options_;
}

void Solver::set_start(GivenStart start) {
  if (busy_) throw InputError(InputError::Kind::wrong_state, "the start cannot be set from the solver's own callback");
  solve_.reset();
  running_ = false;
  start_ = std::move(start);
  result_revision_.reset();
  reset_result();
}

Diagnosis& Solver::diagnosis() const {
  if (running_ || !solve_ || solve_->diagnosis() == nullptr) {
    throw InputError(InputError::Kind::wrong_state,
                     "there is no diagnosis until a solve has got past its start and ended");
  }
  return *solve_->diagnosis();
}

DerivativeReport Solver::check_derivatives() {
  if (busy_)
    throw InputError(InputError::Kind::wrong_state, "derivatives cannot be checked from the solver's own callback");
  const Problem snapshot = problem();
  const double no_limit = kInfinity;
  Budget budget(no_limit, interrupted_);
  budget.enforce();
  try {
    return keel::check_derivatives(snapshot, start_.x, budget);
  } catch (const Stop& stop) {
    throw InputError(InputError::Kind::wrong_state, stop.what());
  }
}

void Solver::reset_result() {
  const Problem& p = problem();
  Result fresh;
  fresh.sense = p.maximize ? -1 : 1;
  fresh.at.point = {p.variables.clamp(start_.x.size() > 0 ? start_.x : Vector::Zero(p.n)), Vector::Zero(p.m),
                    Vector::Zero(p.kind == ProblemKind::system ? 0 : p.n)};
  if (start_.y.size() > 0) fresh.at.point.y = fresh.sense * start_.y;
  if (start_.z.size() > 0) fresh.at.point.z = fresh.sense * start_.z;
  result_ = std::move(fresh);
}

Status Solver::solve() noexcept {
  result_revision_.reset();
  while (iterate() == Status::running) {
  }
  return result_.status;
}

Status Solver::iterate() noexcept {
  if (!running_ && result_revision_ == problem_->revision) return result_.status;
  busy_ = true;
  try {
    advance();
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
  busy_ = false;
  return result_.status;
}

void Solver::advance() {
  if (!std::exchange(running_, true)) {
    solve_.reset();
    const Settings& settings = options_.settings();
    log_.emplace(sink_, settings.verbosity);
    budget_.emplace(settings.max_seconds, interrupted_);
    result_revision_ = problem_->revision;
    reset_result();
    if (settings.check_derivatives && sink_) log_->notes(keel::check_derivatives(problem(), start_.x, *budget_).lines);
    solve_ = std::make_unique<Solve>(problem(), start_,
                                     SolveContext{settings, monitor_, *log_, *budget_, analyses_, result_});
  }
  solve_->iterate();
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
  if (!result_revision_) result_revision_ = problem_->revision;
  try {
    log_->summary(result_);
    const DiagnosisLevel level = options_.settings().diagnosis;
    if (Diagnosis* found = solve_ ? solve_->diagnosis() : nullptr;
        found != nullptr && log_->wants_notes() && level != DiagnosisLevel::none) {
      log_->notes(found->report(level == DiagnosisLevel::full || found->dependencies_are_cheap()));
    }
  } catch (...) {  // The result stands even if it cannot be logged.
  }
}

}  // namespace keel
