// What the examiner tells the user.
#include "solver/derivative_probe.hpp"
#include "solver/examiner.hpp"

namespace keel {
namespace {

using Grade = Verdict::Grade;
using Limit = Verdict::Limit;

bool has_run_its_course(Status status) { return status == Status::infeasible || status == Status::stalled; }

}  // namespace

Ending Examiner::ending_of(const Verdict& verdict, const Assessment& at) {
  Ending ending{verdict.grade == Grade::solved ? Status::solved : Status::acceptable,
                verdict.point ? assessed(*verdict.point) : at,
                "the tolerances hold",
                verdict.errors,
                verdict.relative_error(),
                verdict.limit == Limit::kink};
  const std::string error = scientific(ending.error_estimate, 1);
  switch (verdict.limit) {
    case Limit::none:
      if (verdict.grade == Grade::solved) break;
      [[fallthrough]];
    case Limit::rounding:
    case Limit::error_bars:
      ending.message =
          verdict.grade == Grade::solved
              ? concat("the solution is singular or ill conditioned, and rounding leaves an error of ", error)
              : concat("progress has ended at an error of ", error, ", above the tolerance",
                       describe_errors(ending.at.point));
      break;
    case Limit::kink:
      ending.message =
          concat("the minimum lies at a kink: the derivatives jump there, and those within a relative distance of ",
                 scientific(ending.error_estimate, 0), " leave no way down");
      break;
    case Limit::saddle:
      ending.message = "the point is stationary, but may be a saddle: its negative curvature led to nothing lower";
      break;
    case Limit::flat:
    case Limit::far:
      ending.message =
          concat("next to nothing is left to gain, but ", problem_.naming.variable(verdict.least_settled()),
                 " has not settled: it may run away, or have no effect here");
      break;
  }
  return ending;
}

std::string Examiner::describe_errors(const Point& point) {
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
  return concat(", because of ", formulation_.uncertainty().is_noisy() ? "noise" : "rounding", " of about ",
                parts.front(), parts.size() > 1 ? " and " + parts.back() : "");
}

std::string Examiner::advice(const Point& point) {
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

Ending Examiner::without_progress(std::string_view method) {
  if (records_.shows_infeasible()) {
    const Assessment& least = *records_.least_violation();
    return {Status::infeasible, least,
            formulation_.seeks_root()
                ? concat("no root was found: this is a stationary point of |F|, where |F| = ",
                         scientific(least.residual, 6))
                : concat("no feasible point was found: the violation has a local minimum, with infeasibility ",
                         scientific(least.infeasibility, 1))};
  }
  if (runaway_) {
    return {Status::stalled, records_.best(),
            concat("the fit keeps gaining as ", problem_.naming.variable(*runaway_),
                   " runs away; try another start, give it bounds, or use a model with fewer variables")};
  }
  return {
      Status::stalled, records_.best(),
      concat(method, " can make no further progress from a point that is no solution", advice(records_.best().point))};
}

Ending Examiner::with_fallback(Ending ending) const {
  if (!has_run_its_course(ending.status)) return ending;
  if (std::optional<Ending> kept = branches_.standing()) return *kept;
  if (stands()) ending = *acceptable_;
  if (!problem_.pairs.empty()) branches_.label_untried(ending);
  return ending;
}

}  // namespace keel
