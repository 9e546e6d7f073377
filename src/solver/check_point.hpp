// Where derivatives are checked, and over what distances.
#pragma once

#include "model/model.hpp"

namespace keel {

struct CheckPoint {
  Vector x;        ///< Within the bounds, and off the start, where many a wrong term happens to vanish.
  Vector reaches;  ///< By variable: what a difference step is a small share of. 0 for one that is fixed.
};

/// A variable's size is the given one, or else its value at the start. Where that is zero, or too small to change the
/// functions, the size is found from their values, since derivatives are not to be trusted yet.
/// `start` and `given_sizes` may be empty, `bounds` not. `precision` is the relative error of the values.
CheckPoint find_check_point(Model& model, const Intervals& bounds, const Vector& start, const Vector& given_sizes,
                            double precision);

}  // namespace keel
