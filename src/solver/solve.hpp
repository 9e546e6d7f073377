#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "solver/covariance.hpp"
#include "solver/diagnosis.hpp"
#include "solver/examiner.hpp"
#include "solver/formulation.hpp"
#include "solver/log.hpp"
#include "solver/policy.hpp"
#include "solver/records.hpp"
#include "solver/sensitivity.hpp"

namespace keel {

/// What a solver lends to each of its solves. The user may change the settings and callbacks between iterations.
struct SolveContext {
  const Settings& settings;
  const std::function<bool()>& monitor;  ///< True asks to stop.
  Log& log;
  Budget& budget;
  AnalysisCache& analyses;
  CurvatureHistory& history;
  Result& result;
};

/// One solve, from its start to its ending: steps a method, tests each point, and decides when and how to end.
/// Any member may throw Stop or std::bad_alloc, after which only abandon() is left to call.
class Solve {
 public:
  Solve(const Problem& problem, const GivenStart& start, const SolveContext& context);

  /// Takes one iteration and updates the result, whose status says whether there are more.
  void iterate();
  /// Leaves the best point found in the result.
  void abandon();

  /// Null until the solve has ended.
  Diagnosis* diagnosis() { return diagnosis_ ? &*diagnosis_ : nullptr; }
  /// The diagnosis in lines. Unless it is `full`, what would take long is left out.
  std::vector<std::string> report(bool full);
  // Of a fit that has ended. They evaluate what is not remembered.
  Vector residuals();
  const Covariance& covariance();
  /// Of a solve that has ended. The first call builds it. Throws InputError if the ending has none.
  Sensitivity& sensitivity(const LinearSetup& setup);
  void forget_sensitivity() { sensitivity_.reset(); }

 private:
  void begin(Stage stage);
  /// `kind` replaces what the method says of its step.
  void observe(std::string_view kind = {});
  void decide(Outcome outcome);
  bool is_at_rest(Outcome outcome);
  /// False if the running method is to carry on.
  bool follow(Examiner::Decision decision);
  void resume(Resumption resumption);
  [[nodiscard]] bool is_out_of_iterations() const;
  void end_on_request();
  void end_at_iteration_limit();
  void end(Ending ending);
  void close(bool may_evaluate);
  void update_counts();

  SolveContext context_;
  Result& result_;
  Settings settings_;  ///< As they were at the start. Only the limits and the verbosity are followed after that.
  Count analyses_before_;
  Problem problem_;
  Formulation formulation_;
  Records records_;
  Progress progress_;
  Examiner examiner_;
  Policy policy_;
  std::unique_ptr<Method> method_;
  std::optional<Stage> next_stage_;
  std::optional<Diagnosis> diagnosis_;
  std::optional<Covariance> covariance_;
  std::unique_ptr<Sensitivity> sensitivity_;
  std::string_view next_step_kind_;  ///< Not empty if the start of the next stage is itself the next step.
  bool stop_requested_ = false;
  bool ended_at_kink_ = false;
};

}  // namespace keel
