// Complementarity pairs. A pair's row is >= 0 where its variable is on the lower bound, <= 0 on the upper, and 0
// between. So the feasible set is a union of branches, on each of which every pair holds one of its sides, and a branch
// is an ordinary program.
#pragma once

#include <vector>

#include "model/model.hpp"

namespace keel {

/// Which side of a pair is kept at zero: its row, or its variable's distance from one bound.
enum class Hold : char { row, lower, upper };

/// By pair.
using Branch = std::vector<Hold>;

/// Gives each pair's row the bounds that it has on every branch, and drops the pairs that leave no choice.
Problem with_pairs_settled(Problem problem);

/// Narrows the bounds to those of a branch.
void restrict_to(const Branch& branch, const Pattern& pairs, Intervals& variables, Intervals& rows);

/// One branch of a model, which has no pairs itself.
class BranchModel final : public ModelWrapper {
 public:
  BranchModel(Model& inner, const Branch& branch) : ModelWrapper(inner), shape_(inner.shape()) {
    restrict_to(branch, shape_.pairs, shape_.variables, shape_.rows);
    shape_.pairs.clear();
  }

  [[nodiscard]] const Shape& shape() const override { return shape_; }

 private:
  Shape shape_;
};

}  // namespace keel
