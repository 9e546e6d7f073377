// When a pivot is stable enough, for both kinds of front.
#pragma once

#include <algorithm>
#include <cmath>

#include "linalg/inertia.hpp"

namespace keel {

/// The largest entries of a column, outside the pivot.
struct ColumnMaxima {
  double among_candidates = 0;
  double overall = 0;
};

/// The pivot [a b; b c].
struct PivotPair {
  double a;
  double b;
  double c;

  [[nodiscard]] double determinant() const { return a * c - b * b; }
  [[nodiscard]] PivotPair inverse() const {
    const double scale = 1 / determinant();
    return {c * scale, -b * scale, a * scale};
  }
};

/// Zero for a pivot that counts as zero, so that the rest of the inertia is still found.
inline double inverse_of(double pivot) { return std::abs(pivot) > kZeroPivot ? 1 / pivot : 0; }

struct PivotRule {
  /// Choosing among the candidates costs no fill, so there the test is far stricter than the threshold.
  static constexpr double kCandidateThreshold = 1e-3;

  double threshold;  ///< A stable pivot keeps L below 1 / threshold.
  Index may_delay;   ///< How many unstable candidates may be left over. The others are forced.
  double forced;     ///< A forced pivot is raised to this share of its column; refinement then makes up for it.

  [[nodiscard]] bool accepts(double pivot, const ColumnMaxima& column) const {
    return column.overall <= kZeroPivot || (std::abs(pivot) >= kCandidateThreshold * column.among_candidates &&
                                            std::abs(pivot) > threshold * column.overall);
  }

  /// The maxima leave out both rows of the pair.
  [[nodiscard]] bool accepts(const PivotPair& pair, const ColumnMaxima& first, const ColumnMaxima& second) const {
    const auto growth = [&](double ColumnMaxima::*part) {
      return std::max(std::abs(pair.c) * first.*part + std::abs(pair.b) * second.*part,
                      std::abs(pair.b) * first.*part + std::abs(pair.a) * second.*part);
    };
    const double determinant = std::abs(pair.determinant());
    return determinant > 0.1 * pair.b * pair.b && determinant > threshold * growth(&ColumnMaxima::overall) &&
           determinant >= kCandidateThreshold * growth(&ColumnMaxima::among_candidates);
  }

  /// Whether the second of a pair would do on its own.
  [[nodiscard]] bool accepts_second(const PivotPair& pair, const ColumnMaxima& second) const {
    const double b = std::abs(pair.b);
    return accepts(pair.c, {std::max(b, second.among_candidates), std::max(b, second.overall)});
  }

  /// A pivot keeps its sign, so that no negative curvature is hidden. An exact zero is a variable's, as rows have -s.
  [[nodiscard]] double force(double pivot, const ColumnMaxima& column) const {
    const double least = forced * column.overall;
    return std::abs(pivot) >= least ? pivot : pivot < 0 ? -least : least;
  }
};

}  // namespace keel
