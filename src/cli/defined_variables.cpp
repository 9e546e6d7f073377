#include "defined_variables.hpp"

#include <cmath>
#include <utility>

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

/// Evaluates the node's one operand, and gives NaN in place of an error.
real value_or_nan(expr* node) {
  real value = 0;
  return survives(get_cur_ASL(), [&] { value = node->L.e->op(node->L.e); }) ? value : std::nan("");
}

/// Reads a defined variable. A NaN must become an error again, since min, max and comparisons would drop it.
real value_or_error(expr* node) {
  const real value = reinterpret_cast<expr_v*>(node)->v;
  const ASL* asl = get_cur_ASL();
  if (std::isnan(value)) std::longjmp((err_jmp != nullptr ? err_jmp : err_jmp1)->jb, 1);
  return value;
}

}  // namespace

/// A new root for a definition's expression.
struct DefinedVariableGuard::Definition {
  expr root;
};

DefinedVariableGuard::DefinedVariableGuard(ASL* model) {
  auto* asl = reinterpret_cast<ASL_fg*>(model);
  definitions_.resize(ncom0 + ncom1);
  for (int k = 0; k < ncom0 + ncom1; ++k) {
    expr& root = definitions_[k].root;
    root.op = value_or_nan;
    root.L.e = std::exchange(definition_of(asl, k), &root);
    var_ex[k].op = value_or_error;
  }
}

DefinedVariableGuard::~DefinedVariableGuard() = default;

}  // namespace keel::cli
