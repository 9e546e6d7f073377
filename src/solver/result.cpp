#include "solver/result.hpp"

#include <array>
#include <utility>
#include <vector>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {
namespace {

template <typename Value>
using Named = std::vector<std::pair<std::string_view, Value>>;

template <typename Value>
Value look_up(const Named<Value>& figures, std::string_view name, std::string_view kind) {
  std::vector<std::string_view> names;
  for (const auto& [candidate, value] : figures) {
    if (candidate == name) return value;
    names.push_back(candidate);
  }
  throw InputError(InputError::Kind::unknown_name,
                   concat("no ", kind, " figure is named \"", name, "\"; there are now: ", joined(names, ", ")));
}

}  // namespace

const char* status_name(Status status) {
  constexpr std::array kNames{
      "running",         "solved",          "acceptable",     "infeasible",          "unbounded",
      "stalled",         "iteration limit", "time limit",     "interrupted",         "undefined start",
      "invalid problem", "out of memory",   "internal error", "linear solver failed"};
  const auto index = static_cast<std::size_t>(status) + 1;
  return index < kNames.size() ? kNames[index] : "unknown status";
}

double Result::real(std::string_view name) const {
  Named<double> figures{{"objective", sense * at.objective}, {"infeasibility", at.infeasibility},
                        {"stationarity", at.stationarity},   {"complementarity", at.complementarity},
                        {"residual", at.residual},           {"seconds", seconds},
                        {"error_estimate", error_estimate}};
  for (const Figure& figure : step.figures) {
    if (!figure.is_count) figures.emplace_back(figure.name, figure.value);
  }
  return look_up(figures, name, "real");
}

Count Result::integer(std::string_view name) const {
  Named<Count> figures{{"iterations", iterations},
                       {"variables", at.point.x.size()},
                       {"rows", at.point.y.size()},
                       {"objective_evaluations", evaluations.objective},
                       {"gradient_evaluations", evaluations.gradient},
                       {"constraint_evaluations", evaluations.constraints},
                       {"jacobian_evaluations", evaluations.jacobian},
                       {"hessian_evaluations", evaluations.hessian},
                       {"hessian_product_evaluations", evaluations.hessian_product},
                       {"function_evaluations", evaluations.function},
                       {"function_jacobian_evaluations", evaluations.function_jacobian},
                       {"analyses", analyses}};
  for (const Figure& figure : step.figures) {
    if (figure.is_count) figures.emplace_back(figure.name, static_cast<Count>(figure.value));
  }
  return look_up(figures, name, "integer");
}

std::string_view Result::text(std::string_view name) const {
  return look_up<std::string_view>(
      {{"method", step.method}, {"step_kind", step.kind}, {"stationarity_kind", stationarity_kind}}, name, "string");
}

}  // namespace keel
