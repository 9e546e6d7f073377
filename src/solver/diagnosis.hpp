#pragma once

#include <string>
#include <vector>

#include "model/sizes.hpp"

namespace keel {

/// What is amiss at the point where a solve ended, in the user's names.
class Diagnosis {
 public:
  /// `at` is the evaluation at x, or has no rows if none could be made. The references must outlive the diagnosis.
  /// `units` are those in which a solution is tested.
  Diagnosis(const Shape& shape, const Sizes& units, const Naming& naming, const Vector& x, Evaluation at,
            Vector violations, std::string last_failure);

  /// By row: how far it is above its upper bound or, negated, below its lower one; zero within the tolerance.
  [[nodiscard]] const Vector& violations() const { return violations_; }

  /// By row: 0, or a number from 1 that the active rows which depend on each other share. Made on first use.
  const std::vector<Index>& dependency_groups();
  /// Whether that takes no time to speak of.
  [[nodiscard]] bool dependencies_are_cheap() const;

  std::vector<std::string> report(bool with_dependencies);

 private:
  void find_dependencies();
  [[nodiscard]] std::string list_rows(const std::vector<Index>& rows) const;

  const Shape& shape_;
  const Sizes& units_;
  const Naming& naming_;
  const Vector& x_;
  Evaluation at_;
  std::string last_failure_;
  Vector violations_;
  bool analysed_ = false;
  std::vector<Index> groups_;
  std::vector<std::string> dependency_lines_;
};

}  // namespace keel
