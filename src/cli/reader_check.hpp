// The AMPL library's readers give wrong derivatives for a few models, and no test of a solution can see that.
#pragma once

#include <vector>

#include "nl_evaluator.hpp"

namespace keel::cli {

/// The model's source of derivatives if it is right near x, or else a later one that is.
///
/// It compares them with the change of the values along one short line within the bounds, which takes two values and
/// three gradients of each function. Only if that leaves a doubt is the other reader asked, and its file read.
Source sound_source(NlEvaluator& model, std::vector<double> x);

}  // namespace keel::cli
