#pragma once

#include "linalg/vector.hpp"

namespace keel {

/// Minimizes |A x - b| with x >= 0, for a small dense A, by the active-set method of Lawson and Hanson (1974).
/// x comes in as a start that is not negative.
void nonnegative_least_squares(const Matrix& a, const Vector& b, Vector& x);

}  // namespace keel
