// Methods put to work on another form of the program.
#pragma once

#include <functional>
#include <memory>

#include "methods/interior/settings.hpp"
#include "methods/lm/lm_affine.hpp"
#include "methods/lm/lm_projected.hpp"

namespace keel {

using MethodMaker = std::function<std::unique_ptr<Method>(const Task&, const Start&)>;

/// Runs a method for equalities on the bounds and rows that look active at the start. Where it steps outside another
/// bound the model is undefined; a wrong guess about a row shows in the driver's test.
std::unique_ptr<Method> on_active_set(const Task& task, const Start& start, const MethodMaker& make);

/// Runs lm-projected on a model of the residuals of a fit that has no rows.
std::unique_ptr<Method> make_fit_steps(const Task& task, Model& residuals, const LmProjectedSettings& settings,
                                       const Start& start);

/// Runs lm-projected on the rows and bounds, with slacks for the inequalities, and ignores the objective.
std::unique_ptr<Method> make_feasibility_search(const Task& task, const LmProjectedSettings& settings,
                                                const Start& start);

/// For a variational problem: approaches its conditions as a program with pairs, and finishes with lm-affine.
std::unique_ptr<Method> make_central_path(const Task& task, const InteriorSettings& interior,
                                          const LmAffineSettings& finish, const Start& start);

}  // namespace keel
