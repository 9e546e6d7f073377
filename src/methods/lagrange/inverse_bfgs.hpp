#pragma once

#include <deque>
#include <vector>

#include "linalg/vector.hpp"

namespace keel {

/// The inverse BFGS matrix from the identity, applied by the two-loop recursion. It is the full update until more
/// steps than its memory have been taken.
class InverseBfgs {
 public:
  explicit InverseBfgs(std::size_t memory) : memory_(memory) {}

  void clear() { pairs_.clear(); }

  /// A pair without positive curvature is ignored.
  void update(Vector step, Vector gradient_change) {
    const double curvature = step.dot(gradient_change);
    if (!(curvature > 0)) return;
    if (pairs_.size() == memory_) pairs_.pop_front();
    pairs_.push_back({std::move(step), std::move(gradient_change), curvature});
  }

  [[nodiscard]] Vector times(Vector v) const {
    std::vector<double> weights(pairs_.size());
    for (std::size_t k = pairs_.size(); k-- > 0;) {
      weights[k] = pairs_[k].step.dot(v) / pairs_[k].curvature;
      v -= weights[k] * pairs_[k].change;
    }
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      v += (weights[k] - pairs_[k].change.dot(v) / pairs_[k].curvature) * pairs_[k].step;
    }
    return v;
  }

 private:
  struct Pair {
    Vector step;
    Vector change;
    double curvature;
  };

  std::size_t memory_;
  std::deque<Pair> pairs_;
};

}  // namespace keel
