#pragma once

#include "solver/judged_model.hpp"
#include "solver/optimality.hpp"
#include "verdict/case.hpp"
#include "verdict/verdict.hpp"

namespace keel {

/// Puts a question before the judge, and takes the answer back to the user's variables.
class Submission {
 public:
  /// Whether a point on this branch is a solution or, with `row_sizes`, has the least violation in those units.
  Submission(const Problem& problem, const Settings& settings, Formulation& formulation, AnalysisCache& analyses,
             const Branch& branch, const Vector* row_sizes = nullptr);

  Case& question() { return case_; }
  [[nodiscard]] Vector convert(const Vector& x) const;
  [[nodiscard]] Vector restore(const Vector& x) const;
  /// `point` has multipliers only for what seems active.
  Verdict judge(Point point, bool considers_kinks);

 private:
  [[nodiscard]] Point restore(const Point& point) const;

  const Problem& problem_;
  Formulation& formulation_;
  Branch branch_;
  JudgedModel model_;
  Reformulation reduced_;
  Case case_;
};

}  // namespace keel
