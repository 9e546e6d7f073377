#pragma once

#include <optional>
#include <vector>

#include "solver/progress.hpp"
#include "solver/remedies.hpp"

namespace keel {

/// Decides which method runs when. A method that was asked for by name runs alone. `auto` starts with the one that
/// suits the problem and, each time that a method ends or stops gaining, takes the first remedy that applies.
/// A program with pairs is first approached, whatever the method, which then runs on one branch at a time.
/// The stages' starts are in the user's problem.
class Policy {
 public:
  Policy(const Settings& settings, const Problem& problem, Formulation& formulation, const Records& records,
         const Progress& progress);

  /// `start` need be measured only if it is warm and there are pairs.
  Stage first(const Assessment& start);
  /// After each step that did not solve the problem: the stage to hand over to, if any.
  std::optional<Stage> next(Outcome outcome, const Assessment& at);

  /// Whether a verdict is at hand, and the search for a better one has gone on long enough.
  [[nodiscard]] bool has_given_up() const;

  /// Whether steps across kinks have stopped gaining. Their error stays large even at a minimum.
  [[nodiscard]] bool rests_on_kink(const Assessment& at) const { return crosses_kinks_ && has_stopped_gaining(at); }
  /// Whether the running stage only looks for a branch, so that its points are no candidates for a solution.
  [[nodiscard]] bool is_approaching() const { return is_approaching_; }

  /// Goes on from a point, with the first method and a warm start.
  Stage resume(Point point, std::string reason = {}, Branch branch = {});

 private:
  [[nodiscard]] MethodName main_method() const {
    return asked_ == MethodName::automatic ? first_method(problem_) : asked_;
  }
  [[nodiscard]] bool factors_are_too_costly() const;
  [[nodiscard]] bool branch_seems_empty() const;
  [[nodiscard]] bool has_stopped_gaining(const Assessment& at) const;
  std::optional<Stage> choose_remedy(Outcome outcome, const Assessment& at);
  std::optional<Stage> after_approach(Outcome outcome, const Assessment& at);
  std::optional<Stage> next_approach(std::string_view trouble);
  Stage begin(Stage stage);

  MethodName asked_;
  const Problem& problem_;
  Formulation& formulation_;
  const Records& records_;
  const Progress& progress_;
  std::span<const Remedy> remedies_;
  bool hands_over_;
  bool may_turn_to_products_;
  std::vector<int> tries_;  ///< By remedy.
  MethodName running_{};
  bool is_approaching_ = false;
  bool crosses_kinks_ = false;
  bool runs_on_products_ = false;
  bool is_out_of_remedies_ = false;
  int stages_ = 0;              ///< That have begun.
  std::size_t approaches_ = 0;  ///< That have been tried.
  Count work_at_branch_ = 0;    ///< When the current one was chosen.
  double error_before_finish_ = kInfinity;
};

}  // namespace keel
