#include "unsupported.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "failure.hpp"
#include "suffixes.hpp"
#include "support/text.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

// The numbers of operators are from D. M. Gay, "Writing .nl Files".
constexpr std::array<std::pair<int, const char*>, 4> kRoundingOperators{
    {{55, "div"}, {56, "precision"}, {57, "round"}, {58, "trunc"}}};
// Or, and, and the six comparisons; then from 59 the counts, symbolic if, forall, exists, implies, iff and alldiff.
constexpr std::array kLogic{20, 21, 22, 23, 24, 28, 29, 30, 59, 60, 61, 62,
                            63, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75};
// Floor, ceil and not. Their derivative is zero whatever their operand is.
constexpr std::array kSteps{13, 14, 34};
// The library's own number for a constant to a power, which keeps its one operand on the right.
constexpr int kPowerOfConstant = 78;
// Numbers, strings and variables come from here on, and have no operands.
constexpr int kFirstLeaf = 80;

/// The values of the library's table `optype`.
enum Shape : char { kUnary = 1, kBinary = 2, kMinOrMax = 3, kIf = 5, kSum = 6, kCall = 7 };

int operator_of(const expr* node) { return static_cast<int>(std::find(r_ops, r_ops + kFirstLeaf, node->op) - r_ops); }

template <typename List>
bool contains(const List& list, int code) {
  return std::find(list.begin(), list.end(), code) != list.end();
}

/// Adds the operands that the node's derivative depends on. The condition of an `if` is not one.
void add_differentiated_operands(const expr* node, int code, std::vector<const expr*>& operands) {
  if (contains(kSteps, code)) return;
  switch (optype[code]) {
    case kUnary:
      operands.push_back(code == kPowerOfConstant ? node->R.e : node->L.e);
      break;
    case kBinary:
      operands.insert(operands.end(), {node->L.e, node->R.e});
      break;
    case kMinOrMax:
      for (const de* item = reinterpret_cast<const expr_va*>(node)->L.d; item->e != nullptr; ++item)
        operands.push_back(item->e);
      break;
    case kIf: {
      const auto* choice = reinterpret_cast<const expr_if*>(node);
      operands.insert(operands.end(), {choice->T, choice->F});
      break;
    }
    case kSum:
      operands.insert(operands.end(), node->L.ep, node->R.ep);
      break;
    case kCall: {
      const auto* call = reinterpret_cast<const expr_f*>(node);
      for (const argpair* argument = call->ap; argument < call->ape; ++argument) operands.push_back(argument->e);
      break;
    }
    default:
      break;
  }
}

}  // namespace

void refuse_discrete_parts(const ASL* asl, const std::string& file) {
  if (const int integers = nbv + niv + nlvbi + nlvci + nlvoi; integers > 0) {
    throw Failure(file + " has " + counted(integers, "integer variable") +
                  ", and Keel solves only continuous problems; relax them first");
  }
  if (n_lcon > 0) throw Failure(file + " has logical constraints, which Keel does not solve");
}

void refuse_ordered_sets(ASL* asl, const std::string& file) {
  for (const char* name : kSetSuffixes) {
    const real* sets = suf_get(name, ASL_Sufkind_var)->u.r;
    if (sets == nullptr || std::all_of(sets, sets + n_var, [](real set) { return set == 0; })) continue;
    throw Failure(file + " has special ordered sets (the suffix " + name +
                  "), which Keel does not solve; a piecewise-linear function may be their source");
  }
}

void refuse_rounding(const Operators& used, const std::string& file) {
  for (const auto& [code, name] : kRoundingOperators) {
    if (used[code]) throw Failure(file + " uses the operator " + name + ", which Keel cannot evaluate");
  }
}

bool has_logic(const Operators& used) {
  return std::any_of(kLogic.begin(), kLogic.end(), [&](int code) { return used[code]; });
}

void refuse_logic_as_number(ASL* model, const std::string& file) {
  auto* asl = reinterpret_cast<ASL_fg*>(model);
  std::vector<const expr*> pending;
  pending.reserve(n_con + 1 + ncom0 + ncom1);
  for (int i = 0; i < n_con; ++i) pending.push_back(con_de[i].e);
  if (n_obj > 0) pending.push_back(obj_de[0].e);
  for (int k = 0; k < ncom0 + ncom1; ++k) pending.push_back(definition_of(asl, k));
  while (!pending.empty()) {
    const expr* node = pending.back();
    pending.pop_back();
    const int code = operator_of(node);
    if (contains(kLogic, code)) {
      throw Failure(file + " uses a comparison, a count or other logic as a number, which Keel cannot " +
                    "differentiate; write it as \"if ... then 1 else 0\"");
    }
    add_differentiated_operands(node, code, pending);
  }
}

}  // namespace keel::cli
