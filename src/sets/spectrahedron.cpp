// Projection onto the spectrahedron: keep the eigenvectors, and project the eigenvalues onto the simplex.
#include <algorithm>

#include "linalg/eigenpairs.hpp"
#include "sets/convex_set.hpp"

namespace keel {
namespace {

constexpr double kRounding = 1e-12;
constexpr Index kLowRankRatio = 8;      // A rank above order / 8 costs as much as the whole decomposition.
constexpr double kAccuracyShare = 0.1;  // Of the allowed gap, for the error in the eigenvalues.

/// The nearest matrix of the set with these eigenvectors.
Eigenpairs with_simplex_values(Eigenpairs pairs) {
  pairs.values.array() -= pairs.values[0];
  pairs.values.array() -= simplex_threshold(pairs.values, 1);
  const auto rank = (pairs.values.array() > 0).count();
  pairs.values.conservativeResize(rank);
  pairs.vectors.conservativeResize(Eigen::NoChange, rank);
  return pairs;
}

class Spectrahedron final : public ConvexSet {
 public:
  explicit Spectrahedron(Index order) : order_(order) {}

  void project(Vector& y, const Inexactness& allowed) override {
    if (!allowed || !project_at_low_rank(y, allowed)) pack(with_simplex_values(all_eigenpairs(y, order_)), y);
  }

  void bring_in(Vector& x) override {
    if (std::abs(trace(x, order_) - 1) > kRounding || !is_semidefinite(x, order_, kRounding)) project(x, nullptr);
  }

 private:
  // Rank-p Frank-Wolfe (Allen-Zhu, Hazan, Hu and Li, 2017). For a projection its first iterate, from the p leading
  // eigenpairs, is the best of that rank. So p doubles until that iterate passes, and is remembered for the next call.
  bool project_at_low_rank(Vector& y, const Inexactness& allowed) {
    Vector z(y.size());
    Matrix missed(order_, 0);
    for (double accuracy = kAccuracyShare * allowed(y); rank_ * kLowRankRatio <= order_; rank_ *= 2) {
      const std::optional<Eigenpairs> leading = largest_eigenpairs(y, order_, {}, rank_, accuracy * kAccuracyShare, 0);
      if (!leading) return false;
      Matrix basis(order_, rank_ + missed.cols());
      basis << leading->vectors, missed;
      const Eigenpairs ritz = ritz_pairs(y, std::move(basis));
      const Eigenpairs candidate = with_simplex_values(ritz);
      pack(candidate, z);

      // The gap is the largest eigenvalue of Y - Z, less <Y - Z, Z>. Another start finds copies that the first missed.
      const double limit = allowed(z);
      accuracy = kAccuracyShare * limit;
      const std::optional<Eigenpairs> worst =
          largest_eigenpairs(y, order_, candidate, 1, accuracy, 1 + static_cast<int>(missed.cols()));
      if (!worst) return false;
      const double on_z = (ritz.values.head(candidate.values.size()) - candidate.values).dot(candidate.values);
      if (worst->values[0] + accuracy - on_z <= limit) {
        y.swap(z);
        rank_ = std::min(rank_, std::max(index_count(candidate.values), rank_ / 2));
        return true;
      }
      missed.conservativeResize(Eigen::NoChange, missed.cols() + 1);
      missed.rightCols(1) = worst->vectors;
    }
    rank_ = std::max(1, rank_ / 2);
    return false;
  }

  Index order_;
  Index rank_ = 1;
};

}  // namespace

std::unique_ptr<ConvexSet> make_spectrahedron(Index order) { return std::make_unique<Spectrahedron>(order); }

}  // namespace keel
