#pragma once

#include <string>

#include "solver/result.hpp"
#include "solver/sensitivity_system.hpp"

namespace keel {

/// Throws InputError unless a solve with this ending has sensitivities.
void check_has_sensitivity(const Problem& problem, Status status, bool at_kink);

/// How a solution moves with the bounds of its variables and rows, to first order, by the implicit function
/// theorem on the active set. Everything is in the user's units and signs.
///
/// Only the constructor calls callbacks or factors. Where there is no derivative, members throw InputError.
class Sensitivity {
 public:
  /// `problem` must outlive it. May throw Stop.
  Sensitivity(const Problem& problem, Formulation& formulation, const Assessment& solution, const LinearSetup& setup);

  /// A value for the bounds of each variable and each row. An empty vector stands for zeros.
  struct Shifts {
    Vector variables;
    Vector rows;
  };

  /// An entry of z is NaN if it belongs to a fixed variable and needs derivatives that cannot be had.
  Point change(const Shifts& shifts);
  /// Of the weighted sum of x, y and z. Empty weights are zero. Without `of_variables` that part may be wrong.
  Shifts gradient(const Point& weights, bool of_variables);

 private:
  [[nodiscard]] Vector joined(const Vector& of_variables, const Vector& of_rows) const;
  [[nodiscard]] std::string name(Index k) const;
  [[nodiscard]] double tolerance() const;
  /// The size of the terms of b - K known, or b - K'known, where that is a right-hand side.
  [[nodiscard]] double size_of_terms(const Vector& b, const Vector& known, bool transposed) const;
  void check_isolated() const;
  void check_residual(const Vector& residual, double size, bool transposed) const;
  void check_doubts(const Vector& effects, double size, std::string_view consequence) const;
  [[noreturn]] void refuse_fixed(Index j, std::string_view request) const;

  const Naming& naming_;
  double sense_;
  SensitivityMatrix matrix_;
  SensitivitySystem system_;
};

}  // namespace keel
