#pragma once

#include <vector>

struct ASL;

namespace keel::cli {

/// The AMPL library evaluates the defined variables (a model's named expressions) together, before any function, so an
/// error in one fails every function. With this guard it fails only the functions that use that variable.
class DefinedVariableGuard {
 public:
  /// `model` was read with Derivatives::first, and must not be evaluated after the guard is gone.
  explicit DefinedVariableGuard(ASL* model);
  DefinedVariableGuard(const DefinedVariableGuard&) = delete;
  DefinedVariableGuard& operator=(const DefinedVariableGuard&) = delete;
  ~DefinedVariableGuard();

 private:
  struct Definition;
  std::vector<Definition> definitions_;
};

}  // namespace keel::cli
