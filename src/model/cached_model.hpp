#pragma once

#include <cstring>
#include <utility>

#include "model/model.hpp"

namespace keel {

/// Remembers the first derivatives at the latest point and the functions at the latest two, so that none is evaluated
/// twice there. A line search that has tried one step too far goes back to the second.
class CachedModel final : public ModelWrapper {
 public:
  explicit CachedModel(Model& inner) : ModelWrapper(inner), rows_only_(!inner.shape().has_multipliers) {}

  bool objective(In x, double& value) override {
    if (rows_only_) return inner().objective(x, value);
    visit(x);
    return latest_.objective.recall(Eigen::Map<Vector>(&value, 1), [&] { return inner().objective(x, value); });
  }
  bool gradient(In x, Out values) override {
    if (rows_only_) return inner().gradient(x, values);
    visit(x);
    return gradient_.recall(values, [&] { return inner().gradient(x, values); });
  }
  bool constraints(In x, Out values) override {
    visit(x);
    return latest_.constraints.recall(values, [&] { return inner().constraints(x, values); });
  }
  bool jacobian(In x, Out values) override {
    visit(x);
    return jacobian_.recall(values, [&] { return inner().jacobian(x, values); });
  }

  /// Without an evaluation. NaN unless it is remembered at x.
  [[nodiscard]] double known_objective(In x) const {
    const bool known = latest_.is_at(x) && latest_.objective.known && latest_.objective.defined;
    return known ? latest_.objective.values[0] : std::numeric_limits<double>::quiet_NaN();
  }

  /// For when the inner model has come to know them better.
  void forget_derivatives() { gradient_.known = jacobian_.known = false; }

 private:
  struct Memory {
    Vector values;
    bool known = false;
    bool defined = false;

    /// `evaluate` fills `out`.
    template <typename Evaluate>
    bool recall(Out out, Evaluate evaluate) {
      if (known) {
        out = values;
      } else {
        defined = evaluate();
        values = out;
        known = true;
      }
      return defined;
    }
  };

  struct Visit {
    Vector x;
    Memory objective;
    Memory constraints;

    [[nodiscard]] bool is_at(In point) const {
      return x.size() == point.size() && std::memcmp(x.data(), point.data(), x.size() * sizeof(double)) == 0;
    }
  };

  void visit(In x) {
    if (latest_.is_at(x)) return;
    gradient_.known = jacobian_.known = false;
    if (!rows_only_) std::swap(latest_, previous_);
    if (latest_.is_at(x)) return;
    latest_.objective.known = latest_.constraints.known = false;
    latest_.x = x;
  }

  bool rows_only_;  ///< A system has no objective, and perhaps no room for another vector as long as x.
  Visit latest_;
  Visit previous_;
  Memory gradient_;
  Memory jacobian_;
};

}  // namespace keel
