#include "suffixes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "failure.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

constexpr const char* kScalingFactor = "scaling_factor";
constexpr const char* kReducedCost = "rc";
constexpr const char* kErrorEstimate = "error_estimate";
constexpr std::array kBoundDualsIn{"ipopt_zL_in", "ipopt_zU_in"};
constexpr std::array kBoundDualsOut{"ipopt_zL_out", "ipopt_zU_out"};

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

/// The library leaves zeros out, and Pyomo then has no entry to look up. So the least positive number stands for zero.
real listed(double value) { return value != 0 ? value : std::numeric_limits<real>::min(); }

real* new_output(ASL* asl, const char* name) {
  auto* values = static_cast<real*>(M1zapalloc((n_var + std::size_t{1}) * sizeof(real)));
  suf_rput(name, ASL_Sufkind_var, values);
  return values;
}

}  // namespace

void declare_suffixes(ASL* asl) {
  std::vector<SufDecl> suffixes{real_suffix(kScalingFactor, ASL_Sufkind_var),
                                real_suffix(kScalingFactor, ASL_Sufkind_con),
                                real_suffix(kScalingFactor, ASL_Sufkind_obj)};
  suffixes.push_back(real_suffix(kReducedCost, ASL_Sufkind_var));
  suffixes.push_back(real_suffix(kErrorEstimate, ASL_Sufkind_var | ASL_Sufkind_outonly));
  for (const auto& names : {kSetSuffixes, kBoundDualsIn, kBoundDualsOut}) {
    for (const char* name : names) suffixes.push_back(real_suffix(name, ASL_Sufkind_var));
  }
  suf_declare(suffixes.data(), static_cast<int>(suffixes.size()));
}

Sizes read_sizes(ASL* asl, const std::vector<std::string>& variable_names, const std::vector<std::string>& row_names) {
  return {sizes_of(asl, ASL_Sufkind_var, variable_names), sizes_of(asl, ASL_Sufkind_con, row_names),
          n_obj > 0 ? sizes_of(asl, ASL_Sufkind_obj, {"the objective"})[0] : 0};
}

bool has_negative_objective_factor(ASL* asl) {
  const real* factors = suf_get(kScalingFactor, ASL_Sufkind_obj)->u.r;
  return n_obj > 0 && factors != nullptr && factors[0] < 0;
}

std::vector<double> initial_reduced_costs(ASL* asl) {
  std::vector<double> sum;
  const auto add = [&](const char* name) {
    const real* values = suf_get(name, ASL_Sufkind_var)->u.r;
    if (values == nullptr) return;
    sum.resize(n_var);
    for (std::size_t j = 0; j < sum.size(); ++j) sum[j] += values[j];
  };
  for (const char* name : kBoundDualsIn) add(name);
  if (sum.empty()) add(kReducedCost);
  return sum;
}

void return_reduced_costs(ASL* asl, const std::vector<double>& reduced_costs, bool maximizes) {
  real* both = new_output(asl, kReducedCost);
  real* at_lower = new_output(asl, kBoundDualsOut[0]);
  real* at_upper = new_output(asl, kBoundDualsOut[1]);
  const double sense = maximizes ? -1 : 1;
  for (std::size_t j = 0; j < reduced_costs.size(); ++j) {
    const double cost = sense * reduced_costs[j];  // Raising a lower bound never helps.
    both[j] = listed(reduced_costs[j]);
    if (LUv[2 * j] > negInfinity) at_lower[j] = sense * listed(std::max(cost, 0.0));
    if (LUv[2 * j + 1] < Infinity) at_upper[j] = -sense * listed(std::max(-cost, 0.0));
  }
}

void return_error_estimates(ASL* asl, const std::vector<double>& estimates) {
  if (!estimates.empty()) std::transform(estimates.begin(), estimates.end(), new_output(asl, kErrorEstimate), listed);
}

}  // namespace keel::cli
