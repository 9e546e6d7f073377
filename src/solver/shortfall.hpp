#pragma once

#include <optional>
#include <string>

#include "solver/branch_search.hpp"
#include "solver/formulation.hpp"
#include "solver/result.hpp"

namespace keel {

struct Ending {
  Status status;
  Assessment at;
  std::string message;
  bool at_kink = false;
  Stationarity stationarity = Stationarity::none;
};

/// For a point of the user's problem, and a distance relative to the variables' sizes.
bool is_near_kink(Formulation& formulation, const Point& point, double radius);

/// Looks for the reasons why a point that misses the tolerance is as good as can be had.
class Shortfall {
 public:
  /// The references are kept.
  Shortfall(const Problem& problem, const Settings& settings, Formulation& formulation, OptimalityTest& test)
      : problem_(problem), settings_(settings), formulation_(formulation), test_(test) {}

  /// Whether the errors of values and differences account for all that is left at the iterate.
  bool is_within_errors(const Assessment& at);
  /// An acceptable ending at the `closest` point of the solve, or at the iterate if noise or rounding explains it.
  std::optional<Ending> by_precision(const Assessment& closest, const Assessment& at);
  /// One at a feasible point that is a minimizer, though the derivatives jump there.
  std::optional<Ending> by_kink(const Assessment& at);

  /// For a stall, the rest of a sentence: which callback was last undefined, and a wrong derivative or what else to
  /// try.
  std::string advice(const Point& point);

 private:
  [[nodiscard]] double tolerance() const { return std::max(settings_.tolerance, settings_.acceptable_tolerance); }
  std::string describe_errors(const Point& point);

  const Problem& problem_;
  const Settings& settings_;
  Formulation& formulation_;
  OptimalityTest& test_;
};

}  // namespace keel
