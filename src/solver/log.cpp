#include "solver/log.hpp"

#include "support/text.hpp"

namespace keel {
namespace {

constexpr int kSummary = 1;
constexpr int kIterations = 2;
constexpr int kLinesPerHeading = 20;

std::size_t width_of(const Figure& figure) { return figure.is_count ? figure.heading.size() + 2 : 9; }

bool has_inequality(const Intervals& bounds) {
  const auto lower = bounds.lower.array();
  const auto upper = bounds.upper.array();
  return (lower < upper && (lower.isFinite() || upper.isFinite())).any();
}

}  // namespace

void Log::write(const std::string& line) const {
  if (const Sink sink = sink_) sink(line);
}

void Log::problem(const Problem& problem, const Shape& shape) {
  const bool has_inequalities = has_inequality(problem.variables) || has_inequality(problem.rows);
  const bool is_fit = problem.kind.is_fit();
  shows_ = {.objective = problem.kind.is_program(),
            .infeasibility = problem.kind.takes_objective || problem.m > 0,
            .stationarity = problem.kind.has_multipliers,
            .complementarity = problem.kind.has_multipliers && (!is_fit || has_inequalities),
            .sum_of_squares = is_fit && problem.loss.kind == Loss::Kind::squares};
  if (!wants(kSummary)) return;
  Index fixed = 0;
  Index equalities = 0;
  for (Index j = 0; j < problem.n; ++j) fixed += problem.variables.is_point(j) ? 1 : 0;
  for (Index i = 0; i < problem.m; ++i) equalities += problem.rows.is_point(i) ? 1 : 0;
  if (is_fit) {
    return write(concat("Keel ", KEEL_VERSION, ": a fit of ", counted(problem.n, "variable"), " (", fixed,
                        " fixed) to ", counted(problem.residuals, "residual"), " by ",
                        Loss::kNames.at(static_cast<std::size_t>(problem.loss.kind)),
                        problem.m > 0 ? concat(", under ", counted(problem.m, "row")) : ""));
  }
  write(concat("Keel ", KEEL_VERSION, ": ", counted(problem.n, "variable"), " (", fixed, " fixed), ",
               counted(problem.m, "row"), " (", equalities, equalities == 1 ? " equality), " : " equalities), ",
               problem.pairs.empty() ? "" : counted(index_count(problem.pairs), "complementarity pair") + ", ",
               shape.jacobian.size(), shape.jacobian.size() == 1 ? " Jacobian entry, " : " Jacobian entries, ",
               shape.hessian.size(), shape.hessian.size() == 1 ? " Hessian entry" : " Hessian entries"));
}

void Log::iteration(const Result& result) {
  if (!wants(kIterations)) return;
  if (result.step.method != heading_method_ || lines_since_heading_ == kLinesPerHeading) {
    std::string heading =
        concat("iter", shows_.objective ? "       objective" : "", shows_.infeasibility ? "   inf_pr" : "",
               shows_.stationarity ? "   inf_du" : "", shows_.complementarity ? "    compl" : "");
    for (const Figure& figure : result.step.figures) heading += right_aligned(figure.heading, width_of(figure));
    write(concat(heading, "  ", result.step.method, " step"));
    heading_method_ = result.step.method;
    lines_since_heading_ = 0;
  }
  ++lines_since_heading_;
  const Assessment& at = result.at;
  std::string line = right_aligned(to_text(result.iterations), 4);
  if (shows_.objective) line += right_aligned(scientific(result.sense * at.objective, 8), 16);
  if (shows_.infeasibility) line += right_aligned(scientific(at.infeasibility, 1), 9);
  if (shows_.stationarity) line += right_aligned(scientific(at.stationarity, 1), 9);
  if (shows_.complementarity) line += right_aligned(scientific(at.complementarity, 1), 9);
  for (const Figure& figure : result.step.figures) {
    const std::string value = figure.is_count     ? to_text(static_cast<Count>(figure.value))
                              : figure.value == 0 ? "-"
                                                  : scientific(figure.value, 1);
    line += right_aligned(" " + value, width_of(figure));
  }
  write(concat(line, "  ", result.step.kind));
}

void Log::note(const std::string& text) const {
  if (wants(kSummary)) write(text);
}

void Log::notes(const std::vector<std::string>& lines) const {
  for (const std::string& line : lines) note(line);
}

bool Log::wants_notes() const { return wants(kSummary); }

void Log::summary(const Result& result) const {
  if (!wants(kSummary)) return;
  const EvaluationCounts& calls = result.evaluations;
  write(concat("Status:          ", status_name(result.status), ": ", result.message));
  if (shows_.objective) write(concat("Objective:       ", result.sense * result.at.objective));
  if (shows_.sum_of_squares) write(concat("Sum of squares:  ", 2 * result.at.objective));
  if (shows_.infeasibility) write(concat("Infeasibility:   ", scientific(result.at.infeasibility, 2)));
  if (shows_.stationarity) write(concat("Stationarity:    ", scientific(result.at.stationarity, 2)));
  if (shows_.complementarity) write(concat("Complementarity: ", scientific(result.at.complementarity, 2)));
  if (result.errors.size() > 0) write(concat("Error estimate:  ", scientific(result.error_estimate, 2)));
  write(concat("Iterations:      ", result.iterations, " in ", scientific(result.seconds, 2), " seconds"));
  if (!shows_.stationarity) write(concat("Residual:        ", result.at.residual));
  std::string counts;
  const auto list = [&](Count count, std::string_view name) {
    if (count > 0 || calls.function == 0) counts += concat(counts.empty() ? "" : ", ", count, " ", name);
  };
  if (calls.function > 0) list(calls.function, "F");
  if (calls.function_jacobian > 0) list(calls.function_jacobian, "Jacobian of F");
  list(calls.objective, "objective");
  list(calls.gradient, "gradient");
  list(calls.constraints, "constraints");
  list(calls.jacobian, "Jacobian");
  list(calls.hessian, "Hessian");
  if (calls.hessian_product > 0) list(calls.hessian_product, "Hessian product");
  write(concat("Evaluations:     ", counts));
}

}  // namespace keel
