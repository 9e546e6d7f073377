#pragma once

#include <optional>

#include "model/model.hpp"

namespace keel {

struct Verdict {
  enum class Grade { solved, acceptable, refused };
  /// What keeps the error from being smaller.
  enum class Limit {
    none,
    rounding,    ///< The solution is singular or ill conditioned, and no step gains more.
    error_bars,  ///< Of noise or differences.
    kink,
    flat,    ///< Next to nothing is left to gain, but the variables have not settled.
    saddle,  ///< `better` is lower.
    far,     ///< There is no evidence of a solution nearby.
  };

  Grade grade = Grade::refused;
  Limit limit = Limit::far;
  bool has_converged = false;  ///< Whether the conditions hold, as well as they can.
  /// The corrected point, which the grade is for. Absent if that is the given one.
  std::optional<Point> point;
  /// Where to go on from, if the judge has seen a better point than the one that it graded.
  std::optional<Point> better;
  // By variable. Empty if the point could not be examined.
  Vector errors;             ///< The distance from a solution.
  Vector sizes;              ///< What that is measured against.
  bool is_isolated = true;   ///< False in a valley that is level or falls.
  bool is_stagnant = false;  ///< Whether the corrections behaved as they would with noise that nobody has measured.

  [[nodiscard]] Index least_settled() const {
    Index worst = 0;
    if (errors.size() > 0) errors.cwiseQuotient(sizes).maxCoeff(&worst);
    return worst;
  }
  [[nodiscard]] double relative_error() const {
    return errors.size() == sizes.size() && limit != Limit::far ? max_norm(errors.cwiseQuotient(sizes)) : kInfinity;
  }
};

}  // namespace keel
