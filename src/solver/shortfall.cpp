#include "solver/shortfall.hpp"

#include <array>

#include "methods/kink_check.hpp"
#include "solver/derivative_probe.hpp"

namespace keel {
namespace {

constexpr std::array kKinkRadii{1e-8, 1e-7, 1e-6, 1e-5};
constexpr double kDifferencedRadius = 10;  // Times those, since differences need room.

std::string progress_has_ended(const Assessment& at) {
  return concat("progress has ended at an error of ", scientific(at.error(), 1), ", above the tolerance");
}

}  // namespace

bool is_near_kink(Formulation& formulation, const Point& point, double radius) {
  const ValueNoise noise = formulation.noise_at(point);
  return has_kink_within(radius, noise.objective + noise.violation, formulation.for_methods(),
                         formulation.conversion().convert(point));
}

bool Shortfall::is_within_errors(const Assessment& at) {
  const Uncertainty& uncertainty = formulation_.uncertainty();
  if (uncertainty.is_none()) return false;
  return test_.error_beyond_noise(at.point) <= (uncertainty.is_noisy() ? tolerance() : settings_.tolerance);
}

std::optional<Ending> Shortfall::by_precision(const Assessment& closest, const Assessment& at) {
  // A change of units may have brought an earlier point within the tolerance.
  if (closest.error() <= settings_.tolerance) return Ending{Status::solved, closest, "the tolerances hold"};
  if (closest.error() <= settings_.acceptable_tolerance)
    return Ending{Status::acceptable, closest, progress_has_ended(closest) + describe_errors(at.point)};
  if (test_.error_beyond_rounding(at.point) > tolerance()) return std::nullopt;
  // A gradient that jumps from one number to the next is no rounding.
  if (problem_.has_objective() && is_near_kink(formulation_, at.point, kKinkRadii.front())) return std::nullopt;
  return Ending{Status::acceptable, at, progress_has_ended(at) + describe_errors(at.point)};
}

std::string Shortfall::describe_errors(const Point& point) {
  Evaluation at;
  if (formulation_.uncertainty().is_none() || !at.evaluate(formulation_.original(), point.x)) return "";
  const Errors errors = formulation_.uncertainty().to_forgive(point, at);
  std::vector<std::string> parts;
  const auto list = [&](double error, std::string_view place) {
    if (error > 0) parts.push_back(concat(scientific(error, 0), " in ", place));
  };
  list(errors.objective, "the objective");
  if (Index worst = 0; errors.rows.size() > 0) {
    const double error = errors.rows.maxCoeff(&worst);
    list(error, problem_.naming.row(worst));
  }
  if (parts.empty() && errors.gradient.size() > 0)
    list(max_norm(errors.gradient), problem_.has_objective() ? "the gradient" : "F");
  if (parts.empty()) return "";
  return concat(", because of ", formulation_.uncertainty().is_noisy() ? "noise" : "rounding noise", " of about ",
                parts.front(), parts.size() > 1 ? " and " + parts.back() : "");
}

std::string Shortfall::advice(const Point& point) {
  const std::string failure = formulation_.callbacks().last_failure();
  const Vector sizes = formulation_.scaling().sizes().reaches(Intervals(), point.x);
  const std::optional<std::string> wrong =
      find_wrong_derivative(formulation_.callbacks(), problem_.naming, point.x, sizes,
                            std::max(kEpsilon, settings_.function_precision), problem_.maximize ? -1 : 1);
  return concat(failure.empty() ? "" : "; on the way, ", failure,
                wrong
                    ? "; check the derivatives: " + *wrong
                    : "; try another start, give the variables' sizes, or look for a kink or a jump in the functions");
}

std::optional<Ending> Shortfall::by_kink(const Assessment& at) {
  if (!problem_.has_objective() || at.sure_infeasibility > tolerance()) return std::nullopt;
  const bool differenced = formulation_.uncertainty().has_differences();
  const Point point = formulation_.conversion().convert(at.point);
  for (double radius : std::span(kKinkRadii).last(differenced ? 2 : kKinkRadii.size())) {
    radius *= differenced ? kDifferencedRadius : 1;
    if (!is_near_kink(formulation_, at.point, radius) ||
        !is_stationary_within(radius, tolerance(), formulation_.for_methods(), differenced, point))
      continue;
    return Ending{Status::acceptable, at,
                  concat("the minimum lies at a kink: the derivatives jump there, and those within a relative distance "
                         "of ",
                         scientific(radius, 0), " leave no way down"),
                  true};
  }
  return std::nullopt;
}

}  // namespace keel
