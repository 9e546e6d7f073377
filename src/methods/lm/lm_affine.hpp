#pragma once

#include <memory>

#include "methods/lm/settings.hpp"
#include "methods/method.hpp"

namespace keel {

/// The affine-scaling interior Levenberg-Marquardt method for KKT systems, on their Fischer-Burmeister form.
/// For variational problems, and for programs, of which it finds a first-order point.
std::unique_ptr<Method> make_lm_affine(const Task& task, const LmAffineSettings& settings, const Start& start);

}  // namespace keel
