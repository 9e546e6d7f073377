// The kinds of problem. This file and kind.cpp are all that tell them apart: other code asks for the property that it
// needs, and a new kind is one more constant here.
#pragma once

#include <string_view>

namespace keel {

struct ProblemKind {
  /// What the user's F stands for.
  enum class Function {
    none,
    equations,  ///< The rows, each equal to zero.
    field,      ///< What takes the place of an objective's gradient.
    residuals,  ///< What the objective is half the sum of the squares of.
  };

  std::string_view name;  ///< With its article, for messages.
  Function function = Function::none;

  // The parts of a statement that the C API accepts.
  bool takes_objective = false;
  bool takes_rows = false;
  bool takes_set = false;

  /// Whether a solution must be stationary as well as feasible. If not there is no gradient, Hessian or multiplier.
  bool has_multipliers = false;

  [[nodiscard]] constexpr bool takes_function() const { return function != Function::none; }
  [[nodiscard]] constexpr bool is_fit() const { return function == Function::residuals; }
  /// Whether it asks for a minimum under rows and bounds.
  [[nodiscard]] constexpr bool is_program() const { return takes_objective || is_fit(); }
};

inline constexpr ProblemKind kProgram{
    .name = "a program", .takes_objective = true, .takes_rows = true, .has_multipliers = true};

inline constexpr ProblemKind kSystem{
    .name = "a system", .function = ProblemKind::Function::equations, .takes_set = true};

inline constexpr ProblemKind kVariational{.name = "a variational problem",
                                          .function = ProblemKind::Function::field,
                                          .takes_rows = true,
                                          .has_multipliers = true};

inline constexpr ProblemKind kFit{
    .name = "a fit", .function = ProblemKind::Function::residuals, .takes_rows = true, .has_multipliers = true};

}  // namespace keel
