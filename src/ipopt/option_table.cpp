#include "ipopt/option_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "support/text.hpp"

namespace keel::ipopt {
namespace {

// They tune Ipopt's own algorithm, its linear solvers or its output. The last ones are in builds with MKL, MA28 or
// WSMP.
constexpr std::string_view kWithoutEffect =
    "accept_after_max_steps accept_every_trial_step acceptable_iter acceptable_obj_change_tol "
    "adaptive_mu_globalization adaptive_mu_kkt_norm_type adaptive_mu_kkterror_red_fact "
    "adaptive_mu_kkterror_red_iters adaptive_mu_monotone_init_factor adaptive_mu_restore_previous_iterate "
    "adaptive_mu_safeguard_factor alpha_for_y alpha_for_y_tol alpha_min_frac alpha_red_factor barrier_tol_factor "
    "bound_frac bound_mult_init_method bound_mult_init_val bound_mult_reset_threshold bound_relax_factor "
    "check_derivatives_for_naninf chi_cup chi_hat chi_tilde constr_mult_init_max constr_mult_reset_threshold "
    "constraint_violation_norm_type corrector_compl_avrg_red_fact corrector_type delta delta_y_max "
    "dependency_detection_with_rhs dependency_detector derivative_test_first_index derivative_test_perturbation "
    "derivative_test_print_all derivative_test_tol diverging_iterates_tol epsilon_c eta_min eta_penalty eta_phi "
    "evaluate_orig_obj_at_resto_trial expect_infeasible_problem expect_infeasible_problem_ctol "
    "expect_infeasible_problem_ytol fast_des_fact fast_step_computation filter_margin_fact filter_max_margin "
    "filter_reset_trigger findiff_perturbation first_hessian_perturbation fixed_mu_oracle fixed_variable_treatment "
    "gamma_hat gamma_phi gamma_theta gamma_tilde grad_f_constant halt_on_ampl_error hessian_approximation_space "
    "hessian_constant honor_original_bounds hsllib inf_pr_output jac_c_constant jac_d_constant "
    "jacobian_regularization_exponent jacobian_regularization_value kappa_d kappa_sigma kappa_soc kappa_x_dis "
    "kappa_y_dis least_square_init_duals least_square_init_primal limited_memory_aug_solver limited_memory_init_val "
    "limited_memory_init_val_max limited_memory_init_val_min limited_memory_initialization "
    "limited_memory_max_skipping limited_memory_special_for_resto limited_memory_update_type line_search_method "
    "linear_scaling_on_demand linear_system_scaling ma27_ignore_singularity ma27_la_init_factor ma27_liw_init_factor "
    "ma27_meminc_factor ma27_pivtol ma27_pivtolmax ma27_print_level ma27_skip_inertia_check ma57_automatic_scaling "
    "ma57_block_size ma57_node_amalgamation ma57_pivot_order ma57_pivtol ma57_pivtolmax ma57_pre_alloc "
    "ma57_print_level ma57_small_pivot_flag ma77_buffer_lpage ma77_buffer_npage ma77_file_size ma77_maxstore "
    "ma77_nemin ma77_order ma77_print_level ma77_small ma77_static ma77_u ma77_umax ma86_nemin ma86_order "
    "ma86_print_level ma86_scaling ma86_small ma86_static ma86_u ma86_umax ma97_nemin ma97_order ma97_print_level "
    "ma97_scaling ma97_scaling1 ma97_scaling2 ma97_scaling3 ma97_small ma97_solve_blas3 ma97_switch1 ma97_switch2 "
    "ma97_switch3 ma97_u ma97_umax magic_steps max_filter_resets max_hessian_perturbation max_refinement_steps "
    "max_resto_iter max_soc max_soft_resto_iters mehrotra_algorithm min_alpha_primal min_hessian_perturbation "
    "min_refinement_steps mu_allow_fast_monotone_decrease mu_linear_decrease_factor mu_max mu_max_fact mu_min "
    "mu_oracle mu_superlinear_decrease_power mult_diverg_feasibility_tol mult_diverg_y_tol mumps_dep_tol "
    "mumps_mem_percent mumps_mpi_communicator mumps_permuting_scaling mumps_pivot_order mumps_pivtol mumps_pivtolmax "
    "mumps_print_level mumps_scaling neg_curv_test_reg neg_curv_test_tol never_use_fact_cgpen_direction "
    "never_use_piecewise_penalty_ls nlp_scaling_constr_target_gradient nlp_scaling_max_gradient "
    "nlp_scaling_min_value nlp_scaling_obj_target_gradient nu_inc nu_init num_linear_variables obj_max_inc "
    "pardiso_iter_coarse_size pardiso_iter_dropping_factor pardiso_iter_dropping_schur "
    "pardiso_iter_inverse_norm_factor pardiso_iter_max_levels pardiso_iter_max_row_fill pardiso_iter_relative_tol "
    "pardiso_iterative pardiso_matching_strategy pardiso_max_droptol_corrections pardiso_max_iter "
    "pardiso_max_iterative_refinement_steps pardiso_msglvl pardiso_order "
    "pardiso_redo_symbolic_fact_only_if_inertia_wrong pardiso_repeated_perturbation_means_singular "
    "pardiso_skip_inertia_check pardisolib pen_des_fact pen_init_fac pen_theta_max_fact penalty_init_max "
    "penalty_init_min penalty_max penalty_update_compl_tol penalty_update_infeasibility_tol perturb_always_cd "
    "perturb_dec_fact perturb_inc_fact perturb_inc_fact_first piecewisepenalty_gamma_infeasi "
    "piecewisepenalty_gamma_obj point_perturbation_radius print_advanced_options print_frequency_iter "
    "print_frequency_time print_info_string print_options_documentation print_options_mode print_timing_statistics "
    "print_user_options quality_function_balancing_term quality_function_centrality "
    "quality_function_max_section_steps quality_function_norm_type quality_function_section_qf_tol "
    "quality_function_section_sigma_tol recalc_y recalc_y_feas_tol replace_bounds required_infeasibility_reduction "
    "residual_improvement_factor residual_ratio_max residual_ratio_singular resto_failure_feasibility_threshold "
    "resto_penalty_parameter resto_proximity_weight rho s_max s_phi s_theta sb sigma_max sigma_min "
    "skip_corr_if_neg_curv skip_corr_in_monotone_mode skip_finalize_solution_call slack_bound_frac slack_bound_push "
    "slack_move soc_method soft_resto_pderror_reduction_factor spral_cpu_block_size spral_gpu_perf_coeff "
    "spral_ignore_numa spral_max_load_inbalance spral_min_gpu_work spral_nemin spral_order spral_pivot_method "
    "spral_print_level spral_scaling spral_scaling_1 spral_scaling_2 spral_scaling_3 spral_small "
    "spral_small_subtree_threshold spral_switch_1 spral_switch_2 spral_switch_3 spral_u spral_umax spral_use_gpu "
    "start_with_resto suppress_all_output tau_min theta_max_fact theta_min theta_min_fact timing_statistics "
    "tiny_step_tol tiny_step_y_tol vartheta warm_start_bound_frac warm_start_bound_push warm_start_entire_iterate "
    "warm_start_mult_bound_push warm_start_mult_init_max warm_start_same_structure warm_start_slack_bound_frac "
    "warm_start_slack_bound_push warm_start_target_mu watchdog_shortened_iter_trigger watchdog_trial_iter_max "
    "wsmp_iterative pardisomkl_matching_strategy pardisomkl_max_iterative_refinement_steps pardisomkl_msglvl "
    "pardisomkl_order pardisomkl_redo_symbolic_fact_only_if_inertia_wrong "
    "pardisomkl_repeated_perturbation_means_singular pardisomkl_skip_inertia_check ma28_pivtol wsmp_inexact_droptol "
    "wsmp_inexact_fillin_limit wsmp_max_iter wsmp_no_pivoting wsmp_num_threads wsmp_ordering_option "
    "wsmp_ordering_option2 wsmp_pivtol wsmp_pivtolmax wsmp_scaling wsmp_singularity_threshold "
    "wsmp_skip_inertia_check wsmp_write_matrix_iteration ";

void set_native(Request& request, const char* name, const auto& value) {
  request.native.push_back({name, concat(value)});
}

void set_overall(Tolerance& tolerance, const Value& value) {
  tolerance.overall = value.positive();
  tolerance.rows = tolerance.rows.value_or(tolerance.loosest);
}

void set_seconds(Request& request, double& limit, const Value& value) {
  limit = value.positive();
  set_native(request, "max_seconds", std::min(request.cpu_seconds, request.wall_seconds));
}

/// Ipopt prints a summary from level 3, and its iterations from level 5.
int verbosity_of(const Value& value) {
  const double level = value.count(12);
  return level < 3 ? 0 : level < 5 ? 1 : 2;
}

void set_print_level(Request& request, const Value& value) { set_native(request, "verbosity", verbosity_of(value)); }

void set_max_iter(Request& request, const Value& value) {
  set_native(request, "max_iterations", std::min(value.count(), 1e15));
}

bool asks_for_differences(const Value& value) { return value.among({"exact", "finite-difference-values"}) == 1; }

using R = Request&;
using V = const Value&;

constexpr std::array kTranslations = std::to_array<Translation>({
    {"tol", "`tolerance`, but at most 1e-4, and less where rows are large", [](R r, V v) { set_overall(r.solved, v); }},
    {"constr_viol_tol", "lowers `tolerance`; no point with a row violated by more is solved",
     [](R r, V v) { r.solved.rows = v.positive(); }},
    {"dual_inf_tol", "lowers `tolerance`", [](R r, V v) { r.solved.dual = v.positive(); }},
    {"compl_inf_tol", "lowers `tolerance`", [](R r, V v) { r.solved.complementarity = v.positive(); }},
    {"acceptable_tol", "`acceptable_tolerance`, but at most 1e-2, and less where rows are large",
     [](R r, V v) { set_overall(r.acceptable, v); }},
    {"acceptable_constr_viol_tol", "lowers `acceptable_tolerance`; no point with a row violated by more is acceptable",
     [](R r, V v) { r.acceptable.rows = v.positive(); }},
    {"acceptable_dual_inf_tol", "lowers `acceptable_tolerance`", [](R r, V v) { r.acceptable.dual = v.positive(); }},
    {"acceptable_compl_inf_tol", "lowers `acceptable_tolerance`",
     [](R r, V v) { r.acceptable.complementarity = v.positive(); }},
    {"mu_target", "must be 0: Keel does not stop on the central path",
     [](R, V v) {
       if (v.number() != 0) v.refuse("only 0", "; Keel does not stop on the central path");
     }},
    {"max_iter", "`max_iterations`", set_max_iter},
    {"maxit", "the same as `max_iter`", set_max_iter},
    {"max_wall_time", "`max_seconds`", [](R r, V v) { set_seconds(r, r.wall_seconds, v); }},
    {"max_cpu_time", "`max_seconds` too, so it is measured on the wall clock; the lower of the two counts",
     [](R r, V v) { set_seconds(r, r.cpu_seconds, v); }},
    {"print_level", "`verbosity`: 0 below level 3, 1 below level 5, and else 2", set_print_level},
    {"outlev", "the same as `print_level`", set_print_level},
    {"output_file", "a file that also gets the log", [](R r, V v) { r.output_file = v.text; }},
    {"file_print_level", "the `print_level` of that file", [](R r, V v) { r.file_verbosity = verbosity_of(v); }},
    {"file_append", "whether that file is added to", [](R r, V v) { r.appends_to_file = v.is_yes(); }},
    {"option_file_name", "an options file that wins over all other settings; it may be missing",
     [](R r, V v) { r.option_file = v.text; }},
    {"warm_start_init_point", "whether the multipliers that were given are used; if all are 0 the start is cold",
     [](R r, V v) { r.warm_start = v.is_yes(); }},
    {"mu_strategy", "`interior_barrier_rule`",
     [](R r, V v) {
       set_native(r, "interior_barrier_rule", v.among({"monotone", "adaptive"}) == 0 ? "monotone" : "adaptive");
     }},
    {"mu_init", "`interior_initial_barrier`",
     [](R r, V v) { set_native(r, "interior_initial_barrier", std::min(v.positive(), 1e10)); }},
    {"bound_push", "`interior_bound_push`, but at most 0.5",
     [](R r, V v) { set_native(r, "interior_bound_push", std::min(v.positive(), 0.5)); }},
    {"hessian_approximation", "`hessian`: `quasi-newton` for `limited-memory`, and `auto` for `exact`",
     [](R r, V v) { set_native(r, "hessian", v.among({"exact", "limited-memory"}) == 0 ? "auto" : "quasi-newton"); }},
    {"limited_memory_max_history", "`quasi_newton_memory`, but at most 1000",
     [](R r, V v) { set_native(r, "quasi_newton_memory", std::min(v.count(), 1e3)); }},
    {"gradient_approximation", "in the library, differences in the place of `eval_grad_f`",
     [](R r, V v) { r.differenced_gradient = asks_for_differences(v); }},
    {"jacobian_approximation", "in the library, differences in the place of the values of `eval_jac_g`",
     [](R r, V v) { r.differenced_jacobian = asks_for_differences(v); }},
    {"derivative_test", "`check_derivatives=yes`, unless it is `none`",
     [](R r, V v) {
       const int test = v.among({"none", "first-order", "second-order", "only-second-order"});
       set_native(r, "check_derivatives", test == 0 ? "no" : "yes");
     }},
    // Not scaling=no for "none": the methods would lose the sizes that let them work in any units.
    {"nlp_scaling_method", "`user-scaling` takes sizes from the model's factors; with any other value Keel finds them",
     [](R r, V v) { r.user_scaling = v.among({"user-scaling", "none", "gradient-based", "equilibration-based"}) == 0; }},
    {"obj_scaling_factor", "a negative one turns minimizing into maximizing and back; its size is not used",
     [](R r, V v) {
       if (v.number() == 0) v.refuse("a number other than 0");
       r.reverses_sense = v.number() < 0;
     }},
    {"nlp_lower_bound_inf", "a lower bound at or below this is none", [](R r, V v) { r.lower_infinity = v.number(); }},
    {"nlp_upper_bound_inf", "an upper bound at or above this is none", [](R r, V v) { r.upper_infinity = v.number(); }},
});

}  // namespace

double Value::number() const {
  if (const auto value = parse_number(text); value && !std::isnan(*value)) return *value;
  refuse("a number", text.find(',') != std::string::npos ? "; write it with a decimal point and no commas" : "");
}

double Value::positive() const {
  if (number() <= 0) refuse("a number above 0");
  return number();
}

double Value::count(double most) const {
  const double value = number();
  if (value >= 0 && value <= most && value == std::floor(value)) return value;
  refuse(most < kNoLimit ? concat("an integer from 0 to ", most) : "an integer of 0 or more");
}

int Value::among(const std::vector<std::string_view>& words) const {
  const std::string word = lower_case(text);
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) refuse("one of " + joined(words, ", "), suggestion(word, words));
  return static_cast<int>(found - words.begin());
}

bool Value::is_yes() const { return among({"no", "yes", "false", "true"}) % 2 == 1; }

void Value::refuse(std::string_view wanted, std::string_view hint) const {
  throw std::invalid_argument(concat("option ", option, " takes ", wanted, ", not \"", text, "\"", hint));
}

std::span<const Translation> translations() { return kTranslations; }

std::vector<std::string_view> names_without_effect() {
  std::vector<std::string_view> names;
  for (std::string_view rest = kWithoutEffect; !rest.empty(); rest.remove_prefix(names.back().size() + 1))
    names.push_back(rest.substr(0, rest.find(' ')));
  return names;
}

bool is_ipopt_linear_solver(std::string_view value) {
  constexpr std::array kSolvers{"ma27",  "ma57",    "ma77",       "ma86",  "ma97",
                                "mumps", "pardiso", "pardisomkl", "spral", "wsmp"};
  return std::ranges::count(kSolvers, lower_case(value)) > 0;
}

std::string translation_table() {
  std::string table = "| Ipopt's option | what it is for Keel |\n|---|---|\n";
  for (const Translation& row : kTranslations) table += concat("| `", row.name, "` | ", row.meaning, " |\n");
  return table;
}

}  // namespace keel::ipopt
