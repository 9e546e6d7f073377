#include "support/solver.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "support/verify.hpp"

namespace fuzz {

std::vector<std::string> choices_of(int32_t option) {
  std::vector<std::string> choices(1);
  for (const char letter : std::string_view(keel_option_info(option, "range"))) {
    if (letter == ',') choices.emplace_back();
    if (letter != ',' && letter != ' ') choices.back() += letter;
  }
  return choices;
}

bool same_bits(const Point& a, const Point& b) {
  const auto same = [](const Values& u, const Values& v) {
    return u.empty() || std::memcmp(u.data(), v.data(), u.size() * sizeof(double)) == 0;
  };
  return same(a.x, b.x) && same(a.y, b.y) && same(a.z, b.z);
}

Solver::Solver(const Problem& problem) : statement_(problem.statement()) {
  require(keel_solver_create(problem.handle(), nullptr, &handle_) == KEEL_OK, "any problem can have a solver");
}

int64_t Solver::iterations() const {
  int64_t count = -1;
  require(keel_solver_get_integer(handle_, "iterations", &count) == KEEL_OK, "the iterations are always readable");
  return count;
}

Point Solver::point() const {
  Point at{Values(statement_->n, kNan), Values(statement_->m, kNan), Values(statement_->n, kNan)};
  require(keel_solver_get_x(handle_, at.x.data()) == KEEL_OK && keel_solver_get_y(handle_, at.y.data()) == KEEL_OK &&
              keel_solver_get_z(handle_, at.z.data()) == KEEL_OK,
          "the point is always readable");
  return at;
}

Values Solver::error_estimates() const {
  Values errors(statement_->n, kNan);
  require(keel_solver_get_error_estimates(handle_, errors.data()) == KEEL_OK, "error estimates are always readable");
  require(std::all_of(errors.begin(), errors.end(), [](double error) { return error >= 0; }),
          "an error estimate is neither negative nor NaN");
  return errors;
}

std::string Solver::option(const char* name) const {
  const char* value = nullptr;
  require(keel_solver_get_option(handle_, name, &value) == KEEL_OK, "a listed option is readable", name);
  return value;
}

double Solver::number(const char* option_name) const { return std::strtod(option(option_name).c_str(), nullptr); }

bool Solver::note_option(keel_error error) {
  if (!is_ok(error, message())) return false;
  settings_changed_ = true;
  most_iterations_ = std::max(most_iterations_, number("max_iterations"));
  return true;
}

void Solver::set_option(const char* name, const char* value) {
  require(note_option(keel_solver_set_option(handle_, name, value)), "a valid option is accepted", name);
}

void Solver::set_option(Input& input) {
  const int32_t index = input.below(keel_option_count());
  const char* name = keel_option_info(index, "name");
  const std::string_view type = keel_option_info(index, "type");
  if (type == "choice") {
    const std::vector<std::string> choices = choices_of(index);
    set_option(name, choices[input.below(static_cast<int>(choices.size()))].c_str());
  } else if (type == "integer") {
    note_option(keel_solver_set_option_integer(handle_, name, input.pick<int64_t>({1, 0, 2, 7, 40, -1, INT64_MAX})));
  } else {
    note_option(
        keel_solver_set_option_real(handle_, name, std::strcmp(name, "max_seconds") == 0 ? 0 : input.any_number()));
  }
}

void Solver::set_start(Input& input) {
  const Values x = input.one_in(8) ? Values() : input.values(statement_->n);
  const Values y = input.one_in(4) ? input.values(statement_->m) : Values();
  const Values z = input.one_in(4) ? input.values(statement_->n) : Values();
  set_start({x, y, z});
}

void Solver::set_start(const Point& start) {
  const keel_error error =
      keel_solver_set_start(handle_, data_or_null(start.x), data_or_null(start.y), data_or_null(start.z));
  if (!is_ok(error, message())) return;
  require(!busy_, "a callback cannot drop its own solve");
  under_way_ = false;
  settings_changed_ = true;
}

void Solver::set_log(bool given) {
  const keel_log_fn log = [](const char* line, void* data) {
    require(std::strchr(line, '\n') == nullptr, "a line of the log has no line end", line);
    if (const auto& act = static_cast<Solver*>(data)->during_callback) act();
  };
  require(keel_solver_set_log(handle_, given ? log : nullptr, this) == KEEL_OK, "the log can always be set");
}

void Solver::set_monitor(bool given) {
  const keel_monitor_fn monitor = [](const keel_solver*, void* data) {
    Solver& self = *static_cast<Solver*>(data);
    require(self.evaluations_->statement.variable_bounds.contain(self.point().x.data()),
            "an iterate is finite and within the bounds");
    if (self.during_callback) self.during_callback();
    const bool stop = self.wants_to_stop && self.wants_to_stop();
    self.asked_to_stop_ = self.asked_to_stop_ || stop;
    return stop ? 1 : 0;
  };
  require(keel_solver_set_monitor(handle_, given ? monitor : nullptr, this) == KEEL_OK, "a monitor can always be set");
}

void Solver::set_linear_solver(bool given) {
  const keel_error error = given ? host_.serve(handle_)
                                 : keel_solver_set_linear_solver(handle_, nullptr, nullptr, nullptr, nullptr, nullptr);
  if (!is_ok(error, message())) return require(busy_ || under_way_, "a linear solver can be set between solves");
  require(!busy_ && !under_way_, "a solve keeps its linear solver");
  settings_changed_ = true;
}

void Solver::interrupt() {
  keel_solver_interrupt(handle_);
  asked_to_stop_ = true;
}

void Solver::begin_solve() {
  evaluations_.emplace(*statement_);
  evaluations_->during_call = during_callback;
  evaluations_->on_threads = number("threads") > 1;
}

keel_status Solver::run(keel_status (*how_far)(keel_solver*)) {
  if (busy_) {
    require(how_far(handle_) == KEEL_INVALID_PROBLEM, "a solver cannot be run from its own callback");
    return KEEL_INVALID_PROBLEM;
  }
  const bool begins = !under_way_ && (how_far == keel_solver_solve || settings_changed_ ||
                                      evaluations_->statement.revision != statement_->revision);
  if (begins) begin_solve();
  const int64_t calls_before = calls();
  const int64_t steps_before = begins ? 0 : iterations();
  const bool out_of_time = number("max_seconds") == 0 && !during_callback;
  most_iterations_ = number("max_iterations");

  const Serving serving(*evaluations_);
  busy_ = true;
  const keel_status status = how_far(handle_);
  busy_ = false;

  if (!begins && !under_way_) {
    require(status == status_ && calls() == calls_before, "iterate repeats an ending until something changes");
    return status;
  }
  require(static_cast<double>(iterations()) <= most_iterations_ || (!begins && iterations() <= steps_before + 1),
          "max_iterations holds");
  require(!out_of_time || iterations() == steps_before, "max_seconds holds");
  require(evaluations_->statement.variable_bounds.contain(point().x.data()),
          "a returned point is finite and within the bounds", message());
  status_ = status;
  under_way_ = status == KEEL_RUNNING;
  require(host_.broken_promises == 0, "a host's linear solver gets what keel.h says");
  require(under_way_ || host_.alive() == 0, "an ending releases the host's systems");
  if (under_way_) {
    require(how_far == keel_solver_iterate && iterations() == steps_before + 1 && !evaluations_->aborted,
            "a solve goes on after one iteration, and not after an abort");
  } else {
    settings_changed_ = false;
    check_ending(status);
  }
  return status;
}

void Solver::check_ending(keel_status status) const {
  const Evaluations& seen = *evaluations_;
  require(status >= KEEL_SOLVED && status <= KEEL_INVALID_PROBLEM, "no ending is a fault in Keel", message());
  require(*message() != 0 && *keel_status_name(status) != 0, "every ending has a name and a message");
  require(status == KEEL_INTERRUPTED ? seen.aborted || asked_to_stop_ : !seen.aborted,
          "a solve is interrupted when that is asked, and only then", message());
  check_error_estimates();
  if (seen.lied) return;
  const Point at = point();
  if (status == KEEL_SOLVED) verify_domain(seen.statement, at.x);
  if (status == KEEL_INFEASIBLE && seen.statement.pairs.empty()) {
    require(!seen.statement.row_bounds.contain(seen.statement.rows.values(at.x.data()).data()),
            "a point called infeasible violates a row");
  }
  check_objective(at);
}

void Solver::check_error_estimates() const {
  Values errors = error_estimates();
  require(keel_solver_get_real(handle_, "error_estimate", &errors.emplace_back(kNan)) == KEEL_OK,
          "the largest error estimate is always readable");
  for (const double error : errors) {
    require(has_converged() ? error >= 0 && error < kInfinity : error == kInfinity,
            "error estimates are finite at a solution, and only there", message());
  }
}

void Solver::check_objective(const Point& at) const {
  const Evaluations& seen = *evaluations_;
  double objective = 0;
  require(keel_solver_get_real(handle_, "objective", &objective) == KEEL_OK, "the objective is always readable");
  require(!seen.statement.has_objective || std::isnan(objective) ||
              objective == seen.statement.objective.values(at.x.data())[0],
          "the objective is that of the returned point", message());
  if (seen.statement.kind != Kind::fit || !std::isfinite(objective)) return;
  const long double losses = seen.statement.sum_of_losses(at.x.data());
  require(std::abs(objective - losses) <= 1e-12 * losses + 1e-150, "a fit's objective is the sum of its losses",
          message());
}

bool Solver::query(const std::function<keel_error()>& call) {
  if (busy_ || !evaluations_) {
    const keel_error error = call();  // Before the message is read.
    return is_ok(error, message());
  }
  const Point before = point();
  Evaluations evaluations = *evaluations_;
  evaluations.aborted = false;
  const Serving serving(evaluations);
  busy_ = true;
  const keel_error error = call();
  busy_ = false;
  const bool succeeded = is_ok(error, message());
  evaluations_->lied = evaluations.lied;
  require(host_.broken_promises == 0, "a host's linear solver gets what keel.h says");
  require(same_bits(point(), before), "a question leaves the result as it is");
  return succeeded;
}

void Solver::read_all() {
  const auto check = [this](keel_error error) { return is_ok(error, message()); };
  double real = 0;
  int64_t integer = 0;
  const char* text = nullptr;
  for (const char* name :
       {"residual", "step_length", "minor_iterations", "analyses", "method", "step_kind", "stationarity_kind",
        "residuals", "residual_deviation", "degrees_of_freedom", "error_estimate", "%n"}) {
    query([&] { return keel_solver_get_real(handle_, name, &real); });
    query([&] { return keel_solver_get_integer(handle_, name, &integer); });
    if (check(keel_solver_get_string(handle_, name, &text)))
      require(std::strlen(text) < 32, "a string figure is a word");
  }
  static_cast<void>(error_estimates());
  const int m = statement_->m;
  std::vector<int32_t> groups(m);
  check(keel_solver_get_violations(handle_, Values(m).data()));
  check(keel_solver_get_dependencies(handle_, groups.data()));
  require(std::all_of(groups.begin(), groups.end(), [m](int32_t group) { return group >= 0 && group <= m; }),
          "groups of rows are numbered from 1");
  if (query([&] { return keel_solver_diagnose(handle_, &text); }))
    require(*text == 0 || std::string_view(text).ends_with('\n'), "a diagnosis is whole lines");
}

int64_t Solver::check_derivatives() {
  Evaluations evaluations(*statement_);
  evaluations.during_call = during_callback;
  evaluations.on_threads = number("threads") > 1;
  const Serving serving(evaluations);
  int64_t errors = -1;
  const char* report = nullptr;
  const bool was_busy = std::exchange(busy_, true);
  const keel_error error = keel_solver_check_derivatives(handle_, &errors, &report);
  busy_ = was_busy;
  if (is_ok(error, message())) require(!was_busy && errors >= 0 && *report != 0, "a check of derivatives has a report");
  return errors;
}

}  // namespace fuzz
