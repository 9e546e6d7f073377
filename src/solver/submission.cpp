#include "solver/submission.hpp"

#include "solver/auto_settings.hpp"
#include "verdict/judge.hpp"

namespace keel {
namespace {

Vector or_zeros(const Vector& given, Index size) {
  Vector all = Vector::Zero(size);
  all.head(given.size()) = given;
  return all;
}

}  // namespace

Submission::Submission(const Problem& problem, const Settings& settings, Formulation& formulation,
                       AnalysisCache& analyses, const Branch& branch, const Vector* row_sizes)
    : problem_(problem),
      formulation_(formulation),
      branch_(branch),
      model_(problem, formulation, branch, row_sizes),
      reduced_(model_, Sizes::ones(model_.shape())),
      case_{.model = reduced_.model(),
            .residuals = row_sizes != nullptr ? reduced_.model().shape().m : model_.residuals(),
            .seeks_root = row_sizes == nullptr && !problem.has_objective() && model_.shape().symmetric,
            .constants = reduced_.convert_rows(
                or_zeros(row_sizes != nullptr ? Vector() : formulation.scaling().identity_terms(), model_.shape().m)),
            .start = convert(model_.shape().variables.clamp(formulation.start_x())),
            .given = {convert(or_zeros(problem.given_sizes.variables, problem.n)),
                      reduced_.convert_rows(or_zeros(problem.given_sizes.rows, model_.shape().m)),
                      problem.given_sizes.objective},
            .tolerance = settings.tolerance,
            .acceptable_tolerance = std::max(settings.tolerance, settings.acceptable_tolerance),
            .rejects_saddles = settings.leave_saddles && (seeks_minimum(settings.method) || problem.kind.is_fit()),
            .is_large = problem.n + problem.m > kAuto.small_problem,
            .effort = problem.n + problem.m > kAuto.small_problem ? kAuto.judge_effort : kAuto.small_judge_effort,
            .has_differences = formulation.uncertainty().has_differences(),
            .hessian_error = model_.hessian_error(),
            .analyses = analyses} {
  case_.errors = [this](const Point& point) {
    Point full;
    reduced_.restore(point, full);
    const Errors errors = model_.errors(full);
    return Errors{errors.objective, reduced_.convert_rows(errors.rows),
                  errors.gradient.size() > 0 ? reduced_.convert_slopes(errors.gradient) : Vector()};
  };
  if (ConvexSet* set = formulation.set(); set != nullptr && problem.domain.kind != Domain::Kind::box)
    case_.project = [set](Vector& x) { set->project(x, nullptr); };
}

// Without sizes, a point's variables are reduced as its slopes are.
Vector Submission::convert(const Vector& x) const { return reduced_.convert_slopes(x); }

Vector Submission::restore(const Vector& x) const { return restore({x, Vector::Zero(case_.model.shape().m), {}}).x; }

Point Submission::restore(const Point& point) const {
  Point full;
  reduced_.restore(point, full);
  full.y.conservativeResize(problem_.m);
  return full;
}

Verdict Submission::judge(Point point, bool considers_kinks) {
  point.x = model_.shape().variables.clamp(point.x);
  model_.drop_identities(point);
  point.z.conservativeResizeLike(Vector::Zero(problem_.n));
  if (model_.residuals() > 0) {
    Vector rows(model_.shape().m);
    if (!model_.constraints(point.x, rows)) return {};
    rows.head(problem_.m) = point.y;
    point.y = std::move(rows);
  }
  if (Evaluation at; case_.model.shape().n < problem_.n && at.evaluate(model_, point.x)) {
    const Intervals& bounds = model_.shape().variables;
    Vector terms = Vector::Zero(at.c.size());
    add_product(model_.shape().jacobian, at.jacobian.cwiseAbs(),
                (bounds.lower.array() == bounds.upper.array()).select(point.x.cwiseAbs(), 0), terms);
    case_.constants += reduced_.convert_rows(terms);
  }
  std::optional<BranchModel> on_branch;
  std::optional<Reformulation> program;
  if (considers_kinks && problem_.has_objective()) {
    Model& model = branch_.empty() ? static_cast<Model&>(formulation_.original())
                                   : on_branch.emplace(formulation_.original(), branch_);
    case_.with_kinks = &program.emplace(model, Sizes::ones(model.shape())).model();
  }
  Verdict verdict = keel::judge(case_, reduced_.convert(std::move(point)));
  case_.with_kinks = nullptr;
  for (std::optional<Point>* other : {&verdict.point, &verdict.better}) {
    if (*other) *other = restore(**other);
  }
  if (verdict.sizes.size() != case_.model.shape().n) return verdict;
  if (verdict.errors.size() != verdict.sizes.size()) verdict.errors.setConstant(verdict.sizes.size(), kInfinity);
  // A fixed variable has no error.
  Vector errors = restore(verdict.errors);
  Vector sizes = restore(verdict.sizes);
  for (Index j = 0; j < problem_.n; ++j) {
    if (model_.shape().variables.is_point(j)) errors[j] = 0, sizes[j] = 1;
  }
  verdict.errors = std::move(errors);
  verdict.sizes = std::move(sizes);
  return verdict;
}

}  // namespace keel
