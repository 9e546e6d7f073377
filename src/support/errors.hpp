// What the layers below the C API throw. src/api turns each into a code and a message.
#pragma once

#include <stdexcept>
#include <string>

namespace keel {

/// The caller's mistake. The message names the argument and, where there is one, the index.
class InputError : public std::runtime_error {
 public:
  enum class Kind { null_argument, invalid_size, invalid_index, invalid_value, unknown_name, wrong_state, file };

  InputError(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

/// Ends a solve from wherever it is, however deep in a subproblem.
class Stop : public std::runtime_error {
 public:
  enum class Cause { interrupted, time_limit, evaluation_limit, undefined_start, invalid_problem, linear_solver };

  Stop(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
  [[nodiscard]] Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

}  // namespace keel
