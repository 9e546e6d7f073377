#include "solver/methods.hpp"

#include <array>

#include "methods/adapters.hpp"
#include "methods/interior/interior.hpp"
#include "methods/penalty_bfgs.hpp"

namespace keel {
namespace {

bool is_program(const Problem& p) { return p.kind.is_program(); }

bool rows_are_equalities(const Problem& p, bool or_free) {
  if (!p.pairs.empty()) return false;
  for (Index i = 0; i < p.m; ++i) {
    if (!p.rows.is_point(i) && !(or_free && p.rows.is_free(i))) return false;
  }
  return true;
}

bool has_equalities_alone(const Problem& p) {
  if (!is_program(p)) return false;
  for (Index j = 0; j < p.n; ++j) {
    if (!p.variables.is_point(j) && !p.variables.is_free(j)) return false;
  }
  return rows_are_equalities(p, true);
}

bool is_root_problem(const Problem& p) {
  return p.kind.takes_set || (is_program(p) && !p.has_objective() && rows_are_equalities(p, false));
}

bool is_plain_fit(const Problem& p) { return p.kind.is_fit() && p.m == 0; }

struct MethodSpec {
  std::string_view name;
  bool (*takes)(const Problem&);
  std::string_view problems;
  bool needs_true_hessian = false;
  bool seeks_minimum = false;
};

constexpr std::string_view kEqualitiesAlone = "programs without inequalities or bounds";

/// In the order of MethodName.
constexpr auto kMethods = std::to_array<MethodSpec>({
    {"auto", [](const Problem&) { return true; }, "", false, true},
    {"interior", is_program, "programs", false, true},
    {"lcl", is_program, "programs", false, true},
    {"ssqp", has_equalities_alone, kEqualitiesAlone, true},
    {"lm-penalty", has_equalities_alone, kEqualitiesAlone, true},
    {"lm-residual", has_equalities_alone, kEqualitiesAlone, true},
    {"lm-projected", [](const Problem& p) { return is_root_problem(p) || is_plain_fit(p); },
     "systems, fits without rows, or equalities and bounds with no objective", false},
    {"lm-affine", [](const Problem& p) { return p.kind.has_multipliers; }, "variational problems and programs", true},
});

const MethodSpec& spec_of(MethodName method) { return kMethods.at(static_cast<std::size_t>(method)); }

}  // namespace

bool fits(MethodName method, const Problem& problem) { return spec_of(method).takes(problem); }

// Equations without bounds are a system, however they were stated.
MethodName first_method(const Problem& problem) {
  if (is_plain_fit(problem)) return MethodName::lm_projected;
  if (is_program(problem) && !(is_root_problem(problem) && has_equalities_alone(problem))) return MethodName::interior;
  return is_root_problem(problem) ? MethodName::lm_projected : MethodName::lm_affine;
}

bool seeks_minimum(MethodName method) { return spec_of(method).seeks_minimum; }

void check_method_fits(MethodName method, const Problem& problem) {
  const MethodSpec& asked = spec_of(method);
  if (asked.takes(problem)) return;
  std::vector<std::string_view> fitting;
  for (const MethodSpec& spec : kMethods) {
    if (spec.takes(problem)) fitting.push_back(spec.name);
  }
  throw Stop(Stop::Cause::invalid_problem, concat("method ", asked.name, " takes only ", asked.problems,
                                                  "; the methods for this problem are ", joined(fitting, ", ")));
}

bool needs_true_hessian(MethodName method, const Problem& problem) {
  return spec_of(method == MethodName::automatic ? first_method(problem) : method).needs_true_hessian;
}

std::unique_ptr<Method> make_method(Stage stage, const Task& task, const Settings& settings, RootSearch search) {
  const auto make_plain = [&](const Task& reformulated, const Start& start) {
    // A ray that the inactive rows and bounds would cut off proves nothing.
    Settings plain = settings;
    if (stage.on_active_set) plain.lm.probe_unbounded = plain.ssqp.probe_unbounded = false;
    return make_method({stage.method, start}, reformulated, plain);
  };
  if (stage.approach) return make_approach(task, *stage.approach, settings.interior, stage.start);
  if (stage.on_active_set) return on_active_set(task, stage.start, make_plain);
  if (stage.across_kinks) return make_penalty_bfgs(task, stage.start);
  InteriorSettings interior = settings.interior;
  interior.leave_saddles = settings.leave_saddles;
  if (stage.monotone) interior.barrier_rule = BarrierRule::monotone;
  interior.damping.is_on = stage.damped;
  switch (stage.method) {
    case MethodName::automatic:
    case MethodName::interior:
      break;
    case MethodName::lcl:
      return make_lcl(task, settings.lcl, interior, stage.start);
    case MethodName::ssqp:
      return make_ssqp(task, settings.ssqp, interior, stage.start);
    case MethodName::lm_penalty:
      return make_lagrange_lm(LmMerit::penalty, task, settings.lm, interior, stage.start);
    case MethodName::lm_residual:
      return make_lagrange_lm(LmMerit::residual, task, settings.lm, interior, stage.start);
    case MethodName::lm_projected:
      if (search.residuals != nullptr)
        return make_fit_steps(task, *search.residuals, settings.lm_projected, stage.start);
      if (search.set == nullptr) return make_feasibility_search(task, settings.lm_projected, stage.start);
      return make_lm_projected(task, *search.set, settings.lm_projected, std::move(stage.start));
    case MethodName::lm_affine:
      if (stage.by_central_path) return make_central_path(task, interior, settings.lm_affine, stage.start);
      return make_lm_affine(task, settings.lm_affine, stage.start);
  }
  return make_interior(task, interior, stage.start);
}

}  // namespace keel
