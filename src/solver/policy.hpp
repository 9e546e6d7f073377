#pragma once

#include <optional>
#include <vector>

#include "solver/progress.hpp"
#include "solver/remedies.hpp"

namespace keel {

/// Decides which method runs when. A method that was asked for by name runs alone. `auto` starts with the one that
/// suits the problem and, each time that a method ends or stops gaining, takes the first remedy that applies.
/// The stages' starts are in the user's problem.
class Policy {
 public:
  Policy(MethodName asked, const Problem& problem, const Formulation& formulation, const Records& records,
         const Progress& progress);

  Stage first();
  /// After each step that did not solve the problem: the stage to hand over to, if any.
  std::optional<Stage> next(Outcome outcome, const Assessment& at);

  /// Whether a saddle or a maximum is not what was asked for.
  [[nodiscard]] bool wants_minimum() const;
  /// Goes on from a point below a saddle.
  Stage after_saddle(Point lower);

 private:
  [[nodiscard]] bool has_stopped_gaining(const Assessment& at) const;
  std::optional<Stage> choose_remedy(Outcome outcome);
  Stage begin(Stage stage);

  MethodName asked_;
  const Problem& problem_;
  const Formulation& formulation_;
  const Records& records_;
  const Progress& progress_;
  bool hands_over_;
  std::vector<int> tries_;  ///< By remedy.
  MethodName running_{};
  double error_before_finish_ = kInfinity;
};

}  // namespace keel
