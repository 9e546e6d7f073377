#pragma once

#include <memory>
#include <optional>

#include "methods/lm/projected_search.hpp"
#include "methods/method.hpp"

namespace keel {

/// What the rules of lm-projected work on. All of it outlives them.
struct ProjectedParts {
  const LmProjectedSettings& settings;
  DampedLeastSquares& least_squares;
  SystemIterate& at;
  ProjectedSearch& search;
};

/// The choices in which the published G-LMM-IP and ours differ, in the order in which an iteration meets them.
class ProjectedRules {
 public:
  ProjectedRules() = default;
  ProjectedRules(const ProjectedRules&) = delete;
  ProjectedRules& operator=(const ProjectedRules&) = delete;
  virtual ~ProjectedRules() = default;

  /// An outcome, if the iteration is to end before it takes a step.
  virtual std::optional<Outcome> before_step() = 0;
  [[nodiscard]] virtual bool tries_gradient_first() const = 0;

  /// The damping over |F|^2.
  [[nodiscard]] virtual double damping_factor() const = 0;
  /// Solves (34), and aims the search at the step. False if that is not finite.
  virtual bool aim_at_lm_step(double damping) = 0;
  /// The multiple of the negative gradient that is the gradient step.
  [[nodiscard]] virtual double gradient_length() const = 0;
  /// Whether the direction descends, or has been made to.
  virtual bool make_descending() = 0;

  /// Searches along the direction, which descends, and moves. False if no length will do.
  virtual bool search_along(ProjectedSearch::Move move) = 0;
  /// Whether the gradient is tried when a search along the Levenberg-Marquardt step has failed.
  [[nodiscard]] virtual bool falls_back_on_gradient() const = 0;

  virtual Outcome after_step(bool moved) = 0;
};

std::unique_ptr<ProjectedRules> make_paper_rules(const ProjectedParts& parts);
std::unique_ptr<ProjectedRules> make_adaptive_rules(const ProjectedParts& parts);

}  // namespace keel
