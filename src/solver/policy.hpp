#pragma once

#include <memory>
#include <optional>
#include <string>

#include "methods/method.hpp"
#include "solver/options.hpp"
#include "solver/records.hpp"

namespace keel {

/// A method to go on with, from a start in the user's problem.
struct Stage {
  MethodName method;
  Start start;
  std::string reason;
};

/// Decides which method runs when. A method that was asked for by name runs alone; `auto` hands over among several.
class Policy {
 public:
  Policy(MethodName asked, const Start& start) : asked_(asked), start_(start) {}

  Stage first();
  /// After each step that did not solve the problem: the stage to hand over to, if any.
  std::optional<Stage> next(Outcome outcome, const Records& records);

 private:
  MethodName asked_;
  const Start& start_;
  MethodName running_{};
};

std::unique_ptr<Method> make_method(MethodName name, const Task& task, const Settings& settings, const Start& start);

}  // namespace keel
