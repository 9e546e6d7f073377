#pragma once

#ifdef EIGEN_WORLD_VERSION
#error "Include this before Eigen or Spectra, since it adds members to Eigen's classes."
#endif
#define EIGEN_MATRIX_PLUGIN "linalg/safe_resize.hpp"
#define EIGEN_ARRAY_PLUGIN "linalg/safe_resize.hpp"

#include <Eigen/Core>
#include <cstdint>
#include <limits>

namespace keel {

using Index = std::int32_t;  ///< A row or a column.
using Count = std::int64_t;  ///< A number of entries, or a position among them.

using Vector = Eigen::VectorXd;
using Flags = Eigen::Array<bool, Eigen::Dynamic, 1>;
using Matrix = Eigen::MatrixXd;
using In = const Eigen::Ref<const Vector>&;  ///< A vector or a segment to read.
using Out = Eigen::Ref<Vector>;              ///< A vector or a segment to write, already of the right size.

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

template <typename Derived>
double max_norm(const Eigen::MatrixBase<Derived>& v) {
  return v.template lpNorm<Eigen::Infinity>();
}

/// The entries on and below the diagonal of a square matrix.
inline Count triangle(Index size) { return Count{size} * (size + 1) / 2; }

template <typename Container>
Index index_count(const Container& items) {
  return static_cast<Index>(items.size());
}

}  // namespace keel
