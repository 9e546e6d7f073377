// The Hessian of f + y'c at one point, for a model that has none of its own. Each function is false where the model is
// undefined.
#pragma once

#include "model/model.hpp"

namespace keel {

/// From gradients, one for each colour of the lower triangle `pattern`. Steps that prove too long are shortened.
/// `errors` are those of the gradient's entries.
bool hessian_from_gradients(Model& model, const Vector& x, const Vector& y, const Pattern& pattern, Vector steps,
                            const Vector& errors, Vector& values);

/// From values, one for each entry and variable. Entries that the Lagrangian's `error` could account for are zero.
bool hessian_from_values(Model& model, const Vector& x, const Vector& y, const Pattern& pattern, const Vector& steps,
                         double error, const Vector& slope_errors, Vector& values);

/// Products by differences of the gradient. `model` must outlive them. Empty where it is undefined.
LinearMap differenced_products(Model& model, const Vector& x, const Vector& y, const Vector& steps);

/// A diagonal of about the right size, with the rest as a remainder. `reaches` weigh the variables in its probes.
bool hessian_from_products(LinearMap products, const Vector& reaches, Hessian& out);

}  // namespace keel
