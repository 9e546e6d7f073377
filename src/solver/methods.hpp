// The table of methods: which problems each takes, and how each is made.
#pragma once

#include <memory>
#include <string>

#include "methods/approach.hpp"
#include "methods/method.hpp"
#include "model/pairs.hpp"
#include "model/sizes.hpp"
#include "sets/convex_set.hpp"
#include "solver/options.hpp"

namespace keel {

/// A method to run, and where to start it.
struct Stage {
  MethodName method;
  Start start;
  /// For the log, if it takes over from another.
  std::string reason;
  /// Treat the inequalities that are active at the start as equalities, and drop the rest.
  bool on_active_set = false;
  /// For interior: lower the barrier parameter monotonically.
  bool monotone = false;
  /// For interior: damp the steps, as a trust region would.
  bool damped = false;
  /// Change to the variables' other units, or back, for the test as well.
  bool swaps_units = false;
  /// Sizes for this method alone.
  std::optional<Sizes> sizes;
  /// For interior: `quasi_newton` or `products`, in place of the problem's own Hessian.
  HessianSource hessian = HessianSource::automatic;
  /// In place of the method, take BFGS steps on a penalty function, which do not mind kinks.
  bool across_kinks = false;
  /// For lm-affine: get near a solution by a barrier method first.
  bool by_central_path = false;
  /// In place of the method, look for a branch of a program with pairs.
  std::optional<Approach> approach;
  /// The branch for this and later stages. Empty leaves it as it is.
  Branch branch;
};

bool fits(MethodName method, const Problem& problem);

/// The method that `auto` starts with.
MethodName first_method(const Problem& problem);

/// Whether it looks for a minimum, and not for any stationary point.
bool seeks_minimum(MethodName method);

/// Throws Stop, naming the methods that fit, unless this one takes the problem.
void check_method_fits(MethodName method, const Problem& problem);

/// Whether it differentiates the optimality conditions themselves, which a quasi-Newton matrix cannot do.
bool needs_true_hessian(MethodName method, const Problem& problem);

/// What lm-projected works on, besides rows and bounds.
struct RootSearch {
  ConvexSet* set = nullptr;    ///< The domain of a system.
  Model* residuals = nullptr;  ///< Of a fit without rows, in the variables of the task's model.
};

/// The stage's start is in the task's model.
std::unique_ptr<Method> make_method(Stage stage, const Task& task, const Settings& settings, RootSearch search = {});

}  // namespace keel
