// The barrier problem: minimize f(x) - mu sum(log gap) with c(x) = 0, where a gap is the distance to one finite bound.
#pragma once

#include <cstdint>
#include <vector>

#include "globalization/filter.hpp"
#include "methods/method.hpp"

namespace keel {

struct BarrierIterate : Evaluation {
  Vector x;
  Vector y;
  // Gaps are carried beside x, since near a bound they are smaller than x can resolve.
  Vector gap;
  Vector z;  ///< Positive, one for each gap.

  double violation = 0;    ///< |c|
  double log_barrier = 0;  ///< The barrier term for mu = 1.
  Vector dual;             ///< g + J'y

  [[nodiscard]] Merit merit(double mu) const { return {violation, f + mu * log_barrier}; }
  [[nodiscard]] double mean_complementarity() const {
    return gap.size() == 0 ? 0 : gap.dot(z) / static_cast<double>(gap.size());
  }
};

/// A change of some positive values.
struct BoundedChange {
  Vector change;
  double fastest_loss = 0;  ///< The largest share that any of the values loses.

  void set(Index k, double value, double amount) {
    change[k] = amount;
    if (-amount > fastest_loss * value) fastest_loss = -amount / value;
  }
  void restart(Count size) {
    change.resize(size);
    fastest_loss = 0;
  }
  /// The largest step in (0, 1] along which the values lose at most this fraction.
  [[nodiscard]] double step_to_boundary(double fraction) const {
    return fastest_loss > fraction ? fraction / fastest_loss : 1;
  }
};

struct BarrierDirection {
  Vector xy;  ///< dx, then dy.
  BoundedChange gap;
  BoundedChange z;
  double barrier_slope = 0;  ///< Of the barrier term for mu = 1.
};

/// The parts of the optimality error. Large multipliers loosen them, so they steer the method and never end it.
struct BarrierError {
  double dual = 0;
  double primal = 0;
  double complementarity = 0;

  [[nodiscard]] double largest() const { return std::max({dual, primal, complementarity}); }
  [[nodiscard]] double sum() const { return dual + primal + complementarity; }
};

class BarrierProblem {
 public:
  struct Bound {
    Index variable;
    std::int16_t sign;  ///< gap = sign (x - value)
    bool one_sided;
    double value;

    /// The derivative of its barrier term for mu = 1 with respect to the gap.
    [[nodiscard]] double slope(double inverse_gap) const { return (one_sided ? kDamping : 0) - inverse_gap; }
  };

  /// All rows of `model` are c(x) = 0.
  explicit BarrierProblem(Model& model);

  /// error() then leaves it out.
  void allow_for(const ValueNoise& noise) { noise_ = noise; }

  [[nodiscard]] Model& model() const { return model_; }
  [[nodiscard]] const Shape& shape() const { return model_.shape(); }
  [[nodiscard]] const std::vector<Bound>& bounds() const { return bounds_; }

  /// Sets x and its gaps, with each gap at least the given one.
  void place(In x, In smallest_gaps, BarrierIterate& at) const;
  /// The gaps that keep `fraction` of a bound's size, or of the interval's width, from it.
  [[nodiscard]] Vector margins(double fraction) const;
  /// Sets to.x and to.gap.
  void move(const BarrierIterate& from, const BarrierDirection& direction, double length, BarrierIterate& to) const;

  /// Shortens `direction` to the longest step up to `reach` that the variables in rows allow, and returns that length.
  /// Each other variable is cut short on its own, so that no gap loses more than `fraction`.
  double clip(const BarrierIterate& at, const BarrierDirection& direction, double reach, double fraction,
              BarrierDirection& clipped) const;

  bool evaluate_values(BarrierIterate& at) const;
  /// Also forms at.dual, so at.y must be set.
  bool evaluate_derivatives(BarrierIterate& at) const;

  [[nodiscard]] bool has_nonlinear_inequalities() const { return !slacks_.empty(); }
  /// at.y, but where a nonlinear inequality's has the wrong sign, the one that balances its slack's z.
  void multipliers_with_right_signs(const BarrierIterate& at, Vector& y) const;

  /// The derivative of the barrier objective along `direction`.
  [[nodiscard]] double slope(const BarrierIterate& at, const BarrierDirection& direction, double mu) const;
  /// The largest entry of the Lagrangian's gradient, bound multipliers included.
  [[nodiscard]] double dual_residual(const BarrierIterate& at) const;
  [[nodiscard]] BarrierError error(const BarrierIterate& at, double mu) const;
  /// In the sign convention of Point.
  void bound_multipliers(const BarrierIterate& at, Vector& z) const;

  /// A linear term of this weight times mu keeps the barrier from pushing a one-sided variable to infinity.
  static constexpr double kDamping = 1e-5;

 private:
  /// An auxiliary variable with one bound, in one nonlinear row that has no other.
  struct Slack {
    Count entry;  ///< In the Jacobian.
    Index bound;
  };

  void find_slacks();

  Model& model_;
  std::vector<Bound> bounds_;  ///< In the order of their variables.
  std::vector<Slack> slacks_;
  std::vector<bool> in_rows_;  ///< By variable.
  ValueNoise noise_;
};

}  // namespace keel
