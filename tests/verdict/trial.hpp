// A planted problem as Keel is shown it: in other units, about another origin, from some start and with some options.
#pragma once

#include <string>

#include "families.hpp"

namespace planted {

using Doubles = std::vector<double>;

/// Keel sees origin + unit times the natural quantity.
struct Scale {
  [[nodiscard]] double shown(Real natural) const { return static_cast<double>(origin + unit * natural); }
  [[nodiscard]] Real natural(double value) const { return (static_cast<Real>(value) - origin) / unit; }

  Real unit = 1;  ///< Negative to maximize the objective, or to turn a row around.
  double origin = 0;
};

struct Trial {
  /// Whether Keel is left to itself, and so is expected to find the answer.
  [[nodiscard]] bool has_default_options() const { return method == "auto" && scaling && given_size == 0; }

  Problem problem;
  std::vector<Scale> variables;
  Scale objective;
  std::vector<Scale> rows;
  std::vector<Scale> function;
  Doubles start;
  std::string method = "auto";
  bool scaling = true;
  double given_size = 0;  ///< Unless 0, Keel is told that the objective and the rows are this many times their units.
};

Trial draw_trial(Draws& draws, const Family& family);

}  // namespace planted
