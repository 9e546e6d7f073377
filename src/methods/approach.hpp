// The way to a good branch of a program with complementarity pairs.
#pragma once

#include <memory>

#include "methods/interior/settings.hpp"
#include "methods/method.hpp"
#include "model/product_model.hpp"

namespace keel {

/// How one approach goes.
struct Approach {
  ProductForm form;
  double first_parameter;  ///< The bound on the products, or their weight.
  double last_level;       ///< The error to which it is followed, unless the pairs are clear before.
};

inline constexpr Approach kRelaxation{ProductForm::relaxed, 0.1, 1e-9};

/// Follows the barrier method on a ProductModel, whose products tighten as the barrier parameter falls. It ends
/// `infeasible` where the rows and pairs cannot be met nearby, and `stalled` when it has gone as far as it can or need.
/// The start is taken as cold.
std::unique_ptr<Method> make_approach(const Task& task, const Approach& approach, const InteriorSettings& settings,
                                      const Start& start);

}  // namespace keel
