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
  Policy(MethodName asked, const Problem& problem, Formulation& formulation, const Records& records,
         const Progress& progress);

  Stage first();
  /// After each step that did not solve the problem: the stage to hand over to, if any.
  std::optional<Stage> next(Outcome outcome, const Assessment& at);

  /// Whether a point that passed the test is at hand, and the search for a better one has gone on long enough.
  [[nodiscard]] bool has_given_up() const;

  /// Goes on from a point, with the first method and a warm start.
  Stage resume(Point point, std::string reason = {});

 private:
  [[nodiscard]] bool has_stopped_gaining(const Assessment& at) const;
  std::optional<Stage> choose_remedy(Outcome outcome, const Assessment& at);
  Stage begin(Stage stage);

  MethodName asked_;
  const Problem& problem_;
  Formulation& formulation_;
  const Records& records_;
  const Progress& progress_;
  bool hands_over_;
  std::vector<int> tries_;  ///< By remedy.
  MethodName running_{};
  double error_before_finish_ = kInfinity;
};

}  // namespace keel
