#pragma once

#include <memory>

#include "methods/lm/affine_iterate.hpp"

namespace keel {

/// The choices in which the published Algorithm 1.1 and ours differ, in the order in which an iteration meets them.
class AffineRules {
 public:
  enum class Verdict { go_on, restarted, stalled };

  AffineRules() = default;
  AffineRules(const AffineRules&) = delete;
  AffineRules& operator=(const AffineRules&) = delete;
  virtual ~AffineRules() = default;

  /// False if the model is undefined at every first point that is tried.
  virtual bool start(bool warm) = 0;
  virtual void before_step() = 0;

  /// gamma of (1.3), for an entry with this finite distance to its bound.
  [[nodiscard]] virtual double gamma(double distance) const = 0;
  // These two take the norm of the scaled gradient.
  [[nodiscard]] virtual bool is_stationary(double scaled_gradient) const = 0;
  [[nodiscard]] virtual double damping(double scaled_gradient) const = 0;

  /// Inequality (1.9) for a direction with this slope.
  [[nodiscard]] virtual ArmijoRule armijo_rule(double slope) const = 0;
  /// Puts the trial point for a length, within the bounds. False if the length is too long for that.
  virtual bool place_trial(const Vector& direction, double length) = 0;
  /// Makes the next iterate of the trial point that the search has accepted, and differentiates it. False if the model
  /// is undefined there.
  virtual bool finish_trial(const Vector& direction, double length) = 0;

  /// Learns from an attempt at a step, counted from 1. True if there is to be another, with a new damping.
  virtual bool tries_again(bool moved, int attempt) = 0;
  virtual Verdict after_step(bool moved) = 0;
};

// The arguments must outlive the rules.
std::unique_ptr<AffineRules> make_paper_rules(AffineIterate& at, const LmAffineSettings& settings);
/// `is_gradient` tells whether F is the gradient of an objective.
std::unique_ptr<AffineRules> make_adaptive_rules(AffineIterate& at, const LmAffineSettings& settings, bool is_gradient);

}  // namespace keel
