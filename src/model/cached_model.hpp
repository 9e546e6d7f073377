#pragma once

#include "model/model.hpp"

namespace keel {

/// Remembers the functions and first derivatives at the latest point, so that none is evaluated twice there.
class CachedModel final : public ModelWrapper {
 public:
  using ModelWrapper::ModelWrapper;

  // A system has no objective, and perhaps no room for more copies of x.
  bool objective(In x, double& value) override {
    if (shape().kind == ProblemKind::system) return inner().objective(x, value);
    return recall(objective_, x, Eigen::Map<Vector>(&value, 1), [&](Out out) { return inner().objective(x, out[0]); });
  }
  bool gradient(In x, Out values) override {
    if (shape().kind == ProblemKind::system) return inner().gradient(x, values);
    return recall(gradient_, x, values, [&](Out out) { return inner().gradient(x, out); });
  }
  bool constraints(In x, Out values) override {
    return recall(constraints_, x, values, [&](Out out) { return inner().constraints(x, out); });
  }
  bool jacobian(In x, Out values) override {
    return recall(jacobian_, x, values, [&](Out out) { return inner().jacobian(x, out); });
  }

 private:
  struct Memory {
    Vector x;
    Vector values;
    bool defined = false;
  };

  template <typename Evaluate>
  static bool recall(Memory& memory, In x, Out values, Evaluate evaluate) {
    if (memory.x.size() == x.size() && memory.x == x) {
      values = memory.values;
    } else {
      memory.defined = evaluate(values);
      memory.values = values;
      memory.x = x;
    }
    return memory.defined;
  }

  Memory objective_;
  Memory gradient_;
  Memory constraints_;
  Memory jacobian_;
};

}  // namespace keel
