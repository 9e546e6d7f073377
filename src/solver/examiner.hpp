#pragma once

#include <optional>
#include <string>
#include <variant>

#include "solver/auto_settings.hpp"
#include "solver/branch_verdict.hpp"
#include "solver/formulation.hpp"
#include "solver/records.hpp"
#include "verdict/verdict.hpp"

namespace keel {

/// A point from which the solve goes on, with its first method.
struct Resumption {
  Point point;
  std::string reason;          ///< For the log.
  std::string_view step_kind;  ///< Not empty if going there is itself a step.
  Branch branch;               ///< Not empty if it is another.
  bool warm = true;
};

/// Decides when the judge is asked about an iterate, and what the solve does with the answer. It grants nothing itself.
class Examiner {
 public:
  struct CarryOn {};
  using Decision = std::variant<CarryOn, Resumption, Ending>;

  /// The references are kept.
  Examiner(const Problem& problem, const Settings& settings, Formulation& formulation, Records& records,
           AnalysisCache& analyses);

  [[nodiscard]] OptimalityTest& test() { return test_; }
  /// For a method that begins: what it should aim at, in the units in use. The reference stays valid, and its noise up
  /// to date.
  const Accuracy& renew_accuracy();

  /// Measures an iterate.
  void assess(Assessment& at);
  /// Measures it and the records again, once the units or the noise have changed.
  void measure_again(Assessment& at);
  /// Whether the errors of values and differences account for all that is left at the iterate.
  bool is_within_errors(const Assessment& at);

  /// Whether the iterate's error is so small that it is worth asking the judge.
  [[nodiscard]] bool is_due(const Assessment& at) const { return at.error() <= due_at_; }
  /// For an iterate that is due, or at which the method has come to rest.
  Decision examine(Assessment& at, bool is_at_rest, bool has_stalled, bool crosses_kinks = false);
  /// For an iterate that a method takes for a local minimizer of the violation.
  Decision examine_violation(const Assessment& at);
  /// For any iterate, though it looks only at those whose objective has fallen very far.
  Decision examine_fall(const Assessment& at);

  /// For when no method can go on.
  Decision last_resort();
  /// For when that gives nothing. `method` is the last.
  Ending without_progress(std::string_view method);
  /// An acceptable point stands if the search for a better one has run its course and found none.
  [[nodiscard]] Ending with_fallback(Ending ending) const;

 private:
  Verdict ask(const Assessment& at, bool considers_kinks);
  bool reviews_noise(Assessment& at);
  Assessment assessed(Point point);
  Ending ending_of(const Verdict& verdict, const Assessment& at);
  std::string describe_errors(const Point& point);
  std::string advice(const Point& point);
  Decision conclude(Ending ending);
  Decision leave_saddle(Verdict verdict, const Assessment& at);
  std::optional<Resumption> revise_sizes(const Verdict& verdict, const Assessment& at);
  std::optional<Resumption> start_fit_elsewhere();
  [[nodiscard]] bool stands() const;
  [[nodiscard]] double tolerance() const { return std::max(settings_.tolerance, settings_.acceptable_tolerance); }

  const Problem& problem_;
  const Settings& settings_;
  Formulation& formulation_;
  Records& records_;
  AnalysisCache& analyses_;
  OptimalityTest test_;
  Accuracy accuracy_;
  BranchVerdict branches_;
  std::optional<Ending> acceptable_;  ///< The best so far.
  std::optional<Index> runaway_;      ///< A fit's variable that has done so.
  double aim_ = 1;                    ///< The share of the tolerance that methods aim at.
  double due_at_ = 0;
  double highest_fall_ = kInfinity;  ///< The objective below which its fall is examined.
  double saddle_objective_ = kInfinity;
  int appeals_left_ = 0;
  int saddles_left_ = kAuto.max_saddles;
  int returns_left_ = kAuto.max_returns;
  int revisions_left_ = kAuto.max_revisions;
  int descents_left_ = kAuto.max_revisions;  ///< From a violation that was not yet the least.
  int fit_starts_ = 0;
  int noise_reviews_left_ = kAuto.max_noise_reviews;
};

}  // namespace keel
