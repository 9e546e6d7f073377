// Every option: its name, values, default, place in Settings and help. Setting and listing options, the executable's
// help and docs/options.md all come from here. Names and choices, once released, are never removed.
#include <array>
#include <string_view>
#include <type_traits>

#include "solver/options.hpp"

namespace keel {
namespace {

/// Assigns to the member of Settings at the end of `path`.
template <auto... path>
void into(Settings& settings, double value) {
  auto& field = (settings.*....*path);
  using Field = std::remove_reference_t<decltype(field)>;
  if constexpr (std::is_floating_point_v<Field>) {
    field = value;
  } else {
    field = static_cast<Field>(static_cast<Count>(value));
  }
}

template <auto member>
constexpr auto interior = into<&Settings::interior, member>;
template <auto member>
constexpr auto lcl = into<&Settings::lcl, member>;

template <auto member>
constexpr auto ssqp = into<&Settings::ssqp, member>;
template <auto member>
constexpr auto lm = into<&Settings::lm, member>;
template <auto member>
constexpr auto lm_projected = into<&Settings::lm_projected, member>;
template <auto member>
constexpr auto lm_affine = into<&Settings::lm_affine, member>;

constexpr OptionSpec::Domain real(const char* interval) { return {OptionSpec::Type::real, interval}; }
constexpr OptionSpec::Domain integer(const char* interval) { return {OptionSpec::Type::integer, interval}; }
constexpr OptionSpec::Domain choice(const char* choices) { return {OptionSpec::Type::choice, choices}; }
constexpr OptionSpec::Domain kSwitch = choice("no, yes");
constexpr OptionSpec::Domain kRuleSets = choice("adaptive, paper");

// The options whose choice "paper" gives a published algorithm with its parameters.
constexpr const char* kLclRules = "lcl_rules";
constexpr const char* kSsqpRules = "ssqp_rules";
constexpr const char* kLagrangeRules = "lm_lagrange_rules";
constexpr const char* kProjectedRules = "lm_projected_rules";
constexpr const char* kAffineRules = "lm_affine_rules";

constexpr auto kDeclared = std::to_array<OptionSpec>({
    {"method", choice("auto, interior, lcl, ssqp, lm-penalty, lm-residual, lm-projected, lm-affine"), "auto",
     into<&Settings::method>, "The method that solves the problem."},
    {"tolerance", real("(0, 1]"), "1e-8", into<&Settings::tolerance>,
     "The estimated relative error of each variable, and the violation of each row, at which a point is solved."},
    {"acceptable_tolerance", real("[0, 1]"), "1e-6", into<&Settings::acceptable_tolerance>,
     "The violation of a row, and the share of the objective left to gain, that an acceptable point may have."},
    {"max_iterations", integer("[0, 1e15]"), "3000", into<&Settings::max_iterations>,
     "The most iterations in one solve."},
    {"max_evaluations", integer("[1, 1e15]"), "1e15", into<&Settings::max_evaluations>,
     "The most calls of each of the objective, the constraints and F in one solve, those for differences included."},
    {"max_seconds", real("[0, inf]"), "inf", into<&Settings::max_seconds>,
     "The most wall-clock seconds in one solve, checked before each callback and step, and in sparse factorizations."},
    {"function_precision", real("[0, 0.1]"), "0", into<&Settings::function_precision>,
     "The relative error of the functions' values, such as 1e-6 for six correct digits. 0 means that it is measured."},
    {"verbosity", integer("[0, 2]"), "2", into<&Settings::verbosity>,
     "What the log receives: 0 nothing, 1 the summary, 2 also a line for each iteration."},
    {"hessian", choice("auto, exact, quasi-newton, differences, gauss-newton, products"), "auto",
     into<&Settings::hessian>,
     "Where second derivatives come from. auto is exact with a Hessian callback, products if the matrix is too costly "
     "or only they are given, else gauss-newton for a fit and quasi-newton otherwise. Methods that need the matrix use "
     "differences for these three."},
    {"quasi_newton_memory", integer("[0, 1000]"), "0", into<&Settings::quasi_newton_memory>,
     "How many steps the quasi-Newton approximation remembers. 0 stands for 200 with up to 50 variables, else 10."},
    {"quasi_newton_keep", kSwitch, "no", into<&Settings::quasi_newton_keep>,
     "Whether a solve starts with the quasi-Newton approximation that this solver's last solve ended with."},
    {"scaling",
     kSwitch,
     "yes",
     into<&Settings::scaling>,
     "Whether to scale the variables and functions by their typical sizes. What solved means does not change.",
     {"no", nullptr}},
    {"leave_saddles", kSwitch, "yes", into<&Settings::leave_saddles>,
     "Whether to go on from a stationary point at which second derivatives show a way down."},
    {"linear_solver", choice("auto, dense, sparse"), "auto", into<&Settings::linear_solver>,
     "The factorization. auto is dense for tiny matrices and for small ones that are nearly full, and sparse "
     "otherwise."},
    {"threads", integer("[1, 1024]"), "1", into<&Settings::threads>,
     "The most threads for the sparse factorization, and for differences of callbacks that are declared thread-safe. "
     "The result does not depend on it."},

    {"check_derivatives", kSwitch, "no", into<&Settings::check_derivatives>,
     "Whether to compare the derivatives with differences before a solve, and log those that disagree."},
    {"diagnosis", choice("auto, no, yes"), "auto", into<&Settings::diagnosis>,
     "Whether the log ends with a diagnosis. auto leaves out the dependent rows of a large problem."},

    {"interior_barrier_rule", choice("adaptive, monotone"), "adaptive", interior<&InteriorSettings::barrier_rule>,
     "adaptive picks the barrier parameter at each iteration; monotone lowers it after each barrier problem."},
    {"interior_initial_barrier", real("(0, 1e10]"), "0.1", interior<&InteriorSettings::initial_barrier>,
     "The first barrier parameter of a cold start, and the most that a warm start takes."},
    {"interior_bound_push", real("(0, 0.5]"), "0.01", interior<&InteriorSettings::bound_push>,
     "How far a cold start moves inside each bound, relative to the bound's size or the interval's width."},
    {"interior_stabilization", real("(0, 1]"), "1e-8", interior<&InteriorSettings::stabilization>,
     "The dual stabilization is this times the optimality error, up to an error of 1."},

    {"lcl_variant", choice("stabilized, canonical, bound-constrained, robinson"), "stabilized",
     lcl<&LclSettings::variant>,
     "Linearized rows are elastic (stabilized), exact with a fixed penalty (canonical), absent (bound-constrained), "
     "or exact with no penalty (robinson)."},
    {kLclRules, kRuleSets, "adaptive", lcl<&LclSettings::rules>,
     "paper updates rho, sigma and eta exactly as published; adaptive linearizes only near a solution and reacts to "
     "slow progress."},
    {"lcl_initial_penalty", real("[0, 1e15]"), "0", lcl<&LclSettings::initial_penalty>,
     "The first penalty rho. 0 stands for 10^2.5 / k with k nonlinear rows; if adaptive, at least 2 and k^2."},
    {"lcl_max_penalty", real("[1, 1e20]"), "1e8", lcl<&LclSettings::max_penalty>,
     "A failed iteration with rho above this starts the test for infeasibility."},
    {"lcl_penalty_growth", real("(1, 1e6]"), "10", lcl<&LclSettings::penalty_growth>,
     "The factor by which a failed iteration raises rho."},
    {"lcl_initial_elastic_weight", real("(0, 1e15]"), "100", lcl<&LclSettings::initial_elastic_weight>,
     "The first elastic weight sigma, over 1 plus the largest starting multiplier."},
    {"lcl_max_elastic_weight", real("[1, 1e15]"), "1e4", lcl<&LclSettings::max_elastic_weight>,
     "The most that a successful iteration sets sigma to."},
    {"lcl_elastic_weight_decay", real("[1, 1e6]"), "10", lcl<&LclSettings::elastic_weight_decay>,
     "The factor by which a failed iteration lowers sigma."},
    {"lcl_initial_feasibility", real("(0, 1e15]"), "1", lcl<&LclSettings::initial_feasibility>,
     "The first threshold eta on the violation that makes an iteration a success."},
    {"lcl_initial_optimality", real("(0, 0.5]"), "1e-3", lcl<&LclSettings::initial_optimality>,
     "The tolerance omega of the first subproblem."},
    {"lcl_minor_iterations", integer("[1, 1e9]"), "100", lcl<&LclSettings::minor_iterations>,
     "The first cap on a subproblem's iterations. It grows each time that it is reached."},

    {kSsqpRules, kRuleSets, "adaptive", ssqp<&SsqpSettings::rules>,
     "paper is the published algorithm, without its heuristics. adaptive adds two of those, and further safeguards."},
    {"ssqp_stabilization", choice("full, subspace, none"), "full", ssqp<&SsqpSettings::stabilization>,
     "Which multipliers are stabilized: all, those of dependent rows, or none, which is Newton's SQP."},
    {"ssqp_max_sigma", real("(0, inf]"), "1e4", ssqp<&SsqpSettings::max_sigma>,
     "The cap on the stabilization sigma, which is otherwise the norm of the residual."},
    {"ssqp_relax_sigma",
     kSwitch,
     "yes",
     ssqp<&SsqpSettings::relax_sigma>,
     "Whether sigma is lowered while it alone keeps the steps short.",
     {"no", kSsqpRules}},
    {"ssqp_c1", real("(0, 1e20)"), "100", ssqp<&SsqpSettings::initial_c1>, "The first penalty on the violation."},
    {"ssqp_c2", real("(0, 1e20)"), "0.01", ssqp<&SsqpSettings::initial_c2>,
     "The first penalty on the Lagrangian's gradient."},
    {"ssqp_line_search", kSwitch, "yes", ssqp<&SsqpSettings::line_search>,
     "no takes full steps, as the local method does."},
    {"ssqp_min_step",
     real("[0, 1]"),
     "1e-3",
     ssqp<&SsqpSettings::min_step>,
     "An SQP step shorter than this gives way to a BFGS step, with the penalties as they were. 0 never does.",
     {"0", kSsqpRules}},
    {"ssqp_memory",
     integer("[1, 1000]"),
     "8",
     ssqp<&SsqpSettings::memory>,
     "How many penalty values the line search compares with. 1 is monotone.",
     {"1", kSsqpRules}},
    {"ssqp_second_order_correction",
     kSwitch,
     "yes",
     ssqp<&SsqpSettings::second_order_correction>,
     "Whether to bend a rejected step back toward the rows.",
     {"no", kSsqpRules}},
    {"ssqp_raise_c2", kSwitch, "no", ssqp<&SsqpSettings::raise_c2>,
     "Whether a step of length 0.1 or less raises c2 tenfold."},
    {"ssqp_probe_unbounded",
     kSwitch,
     "yes",
     ssqp<&SsqpSettings::probe_unbounded>,
     "Whether a stall or a plunging objective starts a descent that tests for unboundedness.",
     {"no", kSsqpRules}},

    {kLagrangeRules, kRuleSets, "adaptive", lm<&LagrangeLmSettings::rules>,
     "For lm-penalty and lm-residual. paper is the published algorithm. adaptive relaxes sigma, and probes for "
     "unboundedness."},
    {"lm_lagrange_sigma_rule", choice("capped, reciprocal"), "reciprocal", lm<&LagrangeLmSettings::sigma_rule>,
     "For lm-penalty and lm-residual. The damping is the squared residual up to lm_lagrange_max_sigma; beyond, it "
     "stays there (capped) or falls again (reciprocal)."},
    {"lm_lagrange_max_sigma", real("(0, inf]"), "1", lm<&LagrangeLmSettings::max_sigma>,
     "The damping beyond which lm_lagrange_sigma_rule applies."},
    {"lm_lagrange_relax_sigma",
     kSwitch,
     "yes",
     lm<&LagrangeLmSettings::relax_sigma>,
     "The same as ssqp_relax_sigma, for lm-penalty and lm-residual.",
     {"no", kLagrangeRules}},
    {"lm_lagrange_c1", real("(0, 1e20)"), "10", lm<&LagrangeLmSettings::initial_c1>,
     "lm-penalty's first penalty on the violation."},
    {"lm_lagrange_c2", real("(0, 1e20)"), "0.1", lm<&LagrangeLmSettings::initial_c2>,
     "lm-penalty's first penalty on the Lagrangian's gradient."},
    {"lm_lagrange_line_search", kSwitch, "yes", lm<&LagrangeLmSettings::line_search>,
     "no makes lm-penalty and lm-residual take full steps."},
    {"lm_lagrange_probe_unbounded",
     kSwitch,
     "yes",
     lm<&LagrangeLmSettings::probe_unbounded>,
     "The same as ssqp_probe_unbounded, for lm-penalty and lm-residual.",
     {"no", kLagrangeRules}},

    {kProjectedRules, kRuleSets, "adaptive", lm_projected<&LmProjectedSettings::rules>,
     "paper is the published algorithm, with its parameters for boxes. adaptive adjusts the damping, and does not "
     "depend on the units of F."},
    {"lm_projected_line_search", kSwitch, "yes", lm_projected<&LmProjectedSettings::line_search>,
     "no is the local method: full steps and no safeguard."},
    {"lm_projected_memory", integer("[1, 1000]"), "2", lm_projected<&LmProjectedSettings::memory>,
     "How many residuals the line search compares with: the paper's M + 1. 1 is monotone."},
    {"lm_projected_theta",
     real("[0, 1)"),
     "0.5",
     lm_projected<&LmProjectedSettings::theta>,
     "How inexact a projection onto a spectrahedron or an oracle's set may be. 0 asks for exact ones.",
     {"0", kProjectedRules}},
    {"lm_projected_theta_rule", choice("constant, shrinking"), "constant",
     lm_projected<&LmProjectedSettings::theta_rule>, "shrinking divides theta by the number of the iteration."},
    {"lm_projected_max_damping", real("(0, inf]"), "inf", lm_projected<&LmProjectedSettings::max_damping>,
     "A cap on the damping."},
    {"lm_projected_eta1",
     real("[0, inf)"),
     "0",
     lm_projected<&LmProjectedSettings::eta1>,
     "A step is used only if the slope along it is above this times its squared length.",
     {"1e-4", kProjectedRules}},
    {"lm_projected_eta2",
     real("[0, inf)"),
     "1e-8",
     lm_projected<&LmProjectedSettings::eta2>,
     "A step is used only if it is at least this times as long as the gradient step.",
     {"1e-2", kProjectedRules}},
    {"lm_projected_eta3",
     real("(0, inf]"),
     "1e20",
     lm_projected<&LmProjectedSettings::eta3>,
     "A step is used only if it is at most this times as long as the gradient step.",
     {"1e10", kProjectedRules}},

    {kAffineRules, kRuleSets, "adaptive", lm_affine<&LmAffineSettings::rules>,
     "paper is the published algorithm. adaptive adjusts the damping, and shortens only those entries of a step that "
     "would cross a "
     "bound."},
    {"lm_affine_memory", integer("[1, 1000]"), "6", lm_affine<&LmAffineSettings::memory>,
     "How many merit values the line search compares with: the paper's M + 1. 1 is monotone."},
});

/// Each option's help, followed by a sentence on its default in a paper's mode. Too long a text does not compile.
constexpr auto kHelpTexts = [] {
  std::array<std::array<char, 256>, kDeclared.size()> texts{};
  for (std::size_t k = 0; k < texts.size(); ++k) {
    std::size_t length = 0;
    const auto append = [&](std::initializer_list<std::string_view> parts) {
      for (const std::string_view part : parts) {
        for (const char letter : part) texts[k].at(length++) = letter;
      }
    };
    const auto [value, rules] = kDeclared[k].paper;
    append({kDeclared[k].help});
    if (value != nullptr && rules != nullptr) append({" With ", rules, "=paper"});
    if (value != nullptr && rules == nullptr) append({" In the paper mode of the method that is asked for,"});
    if (value != nullptr) append({" the default is ", value, "."});
    texts[k].at(length) = '\0';
  }
  return texts;
}();

constexpr auto kOptions = [] {
  auto options = kDeclared;
  for (std::size_t k = 0; k < options.size(); ++k) options[k].help = kHelpTexts[k].data();
  return options;
}();

}  // namespace

const char* rules_option_of(MethodName method) {
  switch (method) {
    case MethodName::automatic:
    case MethodName::interior:
      break;
    case MethodName::lcl:
      return kLclRules;
    case MethodName::ssqp:
      return kSsqpRules;
    case MethodName::lm_penalty:
    case MethodName::lm_residual:
      return kLagrangeRules;
    case MethodName::lm_projected:
      return kProjectedRules;
    case MethodName::lm_affine:
      return kAffineRules;
  }
  return nullptr;
}

std::span<const OptionSpec> option_table() { return kOptions; }

}  // namespace keel
