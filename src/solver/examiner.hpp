#pragma once

#include <optional>
#include <string>

#include "solver/auto_settings.hpp"
#include "solver/branch_verdict.hpp"
#include "solver/confirmation.hpp"
#include "solver/records.hpp"
#include "solver/shortfall.hpp"

namespace keel {

/// A point from which the solve goes on, with its first method.
struct Resumption {
  Point point;
  std::string reason;          ///< For the log.
  std::string_view step_kind;  ///< Not empty if going there is itself a step.
  Branch branch;               ///< Not empty if it is another.
};

/// Decides what a point of a solve amounts to. It alone says "solved", for every method.
class Examiner {
 public:
  /// The references are kept.
  Examiner(const Problem& problem, const Settings& settings, Formulation& formulation, Records& records,
           AnalysisCache& analyses);

  [[nodiscard]] OptimalityTest& test() { return test_; }
  /// What methods should aim at, in the units in use. The reference stays valid, and its noise up to date.
  const Accuracy& renew_accuracy();

  /// Measures an iterate.
  void assess(Assessment& at);
  /// Measures it and the records again, once the units or the noise have changed.
  void measure_again(Assessment& at);
  /// Whether the errors of values and differences account for all that is left at the iterate.
  bool is_within_errors(const Assessment& at) { return shortfall_.is_within_errors(at); }

  struct Rest {
    std::optional<Ending> ending;
    bool errors_changed = false;  ///< The derivatives or their errors were not what the method took them for.
  };
  /// Why a method has come to rest at the iterate, short of the tolerance.
  Rest explain_rest(Assessment& at);

  /// The last doubts about a solved or acceptable ending: whether its units were fair, whether it gains from
  /// violations, and whether second derivatives or another branch lead further down. If there are none it stands,
  /// perhaps with a better status.
  std::optional<Resumption> challenge(Ending& ending);

  /// For when no method can go on. `method` is the last.
  Ending without_progress(std::string_view method);
  /// A point that was left for a lower one stands if the search from it has run its course and found none.
  [[nodiscard]] Ending with_fallback(Ending ending) const;

 private:
  bool reviews_noise(Assessment& at);
  std::optional<Resumption> challenge_units(Ending& ending);
  std::optional<Resumption> challenge_rows(Ending& ending);
  std::optional<Resumption> challenge_minimum(Ending& ending);
  std::optional<Resumption> challenge_idle_variables(const Assessment& at);
  std::optional<Resumption> challenge_branch(Ending& ending);
  [[nodiscard]] Ending with_saddle(Ending ending) const;
  Questions questions_about(const Ending& ending);

  const Problem& problem_;
  const Settings& settings_;
  Formulation& formulation_;
  Records& records_;
  AnalysisCache& analyses_;
  OptimalityTest test_;
  Shortfall shortfall_;
  Accuracy accuracy_;
  BranchVerdict branches_;
  int saddles_left_;
  int returns_left_ = kAuto.max_saddles;  ///< To the best point, from a solution above it.
  bool has_revived_ = false;
  int tightenings_left_ = kAuto.max_tightenings;
  int noise_reviews_left_ = kAuto.max_noise_reviews;
};

}  // namespace keel
