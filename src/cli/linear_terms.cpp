#include "linear_terms.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

// Last, since it defines many common words as macros. It is for the other reader than asl_library.hpp is.
#define NO_STDIO1
#ifdef KEEL_UPSTREAM_ASL
#include <asl/asl_pfgh.h>
#else
#include <ampl-netlib-solvers/asl_pfgh.h>
#endif

namespace keel::cli {
namespace {

const ps_info& structure_of(const ASL* model) { return reinterpret_cast<const ASL_pfgh*>(model)->P; }

std::size_t hash_of(const ograd* entry) {
  constexpr std::size_t kMultiplier = 1'000'003;
  std::size_t hash = 0;
  for (; entry != nullptr; entry = entry->next)
    hash = (hash * kMultiplier + entry->varno) * kMultiplier + std::hash<real>()(entry->coef);
  return hash;
}

/// Of terms with several variables. Equal hashes stand for equal terms, since a false alarm costs only time.
bool has_twin_sums(const ps_info& structure) {
  std::vector<std::size_t> hashes;
  for (const linarg* term = structure.lalist; term != nullptr; term = term->lnext) hashes.push_back(hash_of(term->nz));
  std::ranges::sort(hashes);
  return std::ranges::adjacent_find(hashes) != hashes.end();
}

/// A range is the library's list of the terms in one nonlinear expression.
bool has_variable_twice_in_a_range(const ps_info& structure, int variables) {
  std::vector<const range*> last_seen_in(variables);
  const auto* end = reinterpret_cast<const range*>(&structure.rlist);
  for (const range* terms = structure.rlist.next; terms != end; terms = terms->rlist.next) {
    for (int k = 0; k < terms->n; ++k) {
      const linarg* term = terms->lap[k];
      if (term->nnz == 1 && std::exchange(last_seen_in.at(term->nz->varno), terms) == terms) return true;
    }
  }
  return false;
}

}  // namespace

bool has_twin_terms(const ASL* model) {
  return has_twin_sums(structure_of(model)) || has_variable_twice_in_a_range(structure_of(model), model->i.n_var_);
}

int term_count(const ASL* model) { return structure_of(model).nlttot; }

void presume_terms(ASL* model, int count) { reinterpret_cast<ASL_pfgh*>(model)->P.nlttot = count; }

}  // namespace keel::cli
