#include "suffixes.hpp"

#include <cmath>

#include "failure.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

constexpr const char* kScalingFactor = "scaling_factor";

SufDecl real_suffix(const char* name, int kind) {
  return {const_cast<char*>(name), nullptr, kind | ASL_Sufkind_real, 0};
}

/// A factor multiplies its variable or function to bring it near 1, so the size is its reciprocal.
std::vector<double> sizes_of(ASL* asl, int kind, const std::vector<std::string>& names) {
  std::vector<double> sizes(names.size());
  const real* factors = suf_get(kScalingFactor, kind)->u.r;
  for (std::size_t k = 0; factors != nullptr && k < sizes.size(); ++k) {
    if (factors[k] == 0) continue;
    sizes[k] = 1 / std::abs(factors[k]);
    if (std::isfinite(factors[k]) && std::isfinite(sizes[k])) continue;
    throw Failure(std::string("the model is invalid: the ") + kScalingFactor + " of " + names[k] +
                  (std::isfinite(factors[k]) ? " is too small to divide by" : " is not finite"));
  }
  return sizes;
}

}  // namespace

void declare_suffixes(ASL* asl) {
  std::vector<SufDecl> suffixes{real_suffix(kScalingFactor, ASL_Sufkind_var),
                                real_suffix(kScalingFactor, ASL_Sufkind_con),
                                real_suffix(kScalingFactor, ASL_Sufkind_obj)};
  for (const char* name : kSetSuffixes) suffixes.push_back(real_suffix(name, ASL_Sufkind_var));
  suf_declare(suffixes.data(), static_cast<int>(suffixes.size()));
}

Sizes read_sizes(ASL* asl, const std::vector<std::string>& variable_names, const std::vector<std::string>& row_names) {
  return {sizes_of(asl, ASL_Sufkind_var, variable_names), sizes_of(asl, ASL_Sufkind_con, row_names),
          n_obj > 0 ? sizes_of(asl, ASL_Sufkind_obj, {"the objective"})[0] : 0};
}

}  // namespace keel::cli
