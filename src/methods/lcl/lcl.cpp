#include "methods/lcl/lcl.hpp"

#include <algorithm>
#include <utility>

#include "methods/interior/interior.hpp"
#include "methods/interior/two_phase_barrier.hpp"
#include "methods/kkt_residual.hpp"
#include "methods/lcl/parameters.hpp"
#include "model/feasibility_model.hpp"
#include "model/nearest_point_model.hpp"
#include "model/slack_model.hpp"

namespace keel {
namespace {

constexpr double kNearestPointTolerance = 1e-4;
constexpr double kBarrierGoal = 1e-3;  // Of omega: the barrier terms add up over all bounds.
constexpr double kHopelessPenalty = 1e20;
constexpr Index kMaxMinorGrowth = 1000;
constexpr int kMaxIdleIterations = 8;
// A subproblem that gains nothing for this long at so small an error has been asked for more than rounding allows.
constexpr double kRoundingLevel = 1e-11;
constexpr Index kStepsAtRoundingLevel = 10;

std::vector<Index> nonlinear_rows(const Shape& shape) {
  std::vector<Index> rows;
  for (Index i = 0; i < shape.m; ++i) {
    if (!shape.linear[i]) rows.push_back(i);
  }
  return rows;
}

class Lcl final : public Method {
 public:
  Lcl(const Task& task, const LclSettings& settings, const InteriorSettings& subproblems, const Start& start)
      : task_(task),
        settings_(settings),
        subproblems_(subproblems),
        model_(task.model, kSlackAllowance * task.accuracy.rows),
        nonlinear_(nonlinear_rows(model_.shape())),
        parameters_(settings, index_count(nonlinear_), max_norm(start.point.y), task.accuracy.optimality),
        minor_limit_(settings.minor_iterations),
        warm_(start.warm),
        needs_linear_rows_(!start.warm) {
    move_to(model_.lift(start.point));
  }

  Outcome step() override {
    if (std::exchange(needs_linear_rows_, false) && !move_to_linear_rows()) return Outcome::infeasible;
    if (!at_.evaluate(model_, current_.x)) return Outcome::stalled;
    if (parameters_.adaptive() && max_norm(at_.g) == 0) {
      // With nothing to minimize the true multipliers are zero, and the barrier's would only pull c away from zero.
      current_.y.setZero();
      current_.z.setZero();
    }
    parameters_.prepare(kkt_residual(model_.shape(), current_, at_));
    const Subsolution solution = solve_subproblem();

    if (solution.ending == Ending::unbounded && is_feasible_at_its_size(solution)) return end_at(solution.point);
    if (solution.is_usable() && parameters_.is_success(solution.progress)) return succeed(solution);
    if (settings_.variant == LclVariant::canonical || parameters_.penalty() > kHopelessPenalty) return Outcome::stalled;
    if (parameters_.penalty() > settings_.max_penalty && !known_feasible_) return test_feasibility(solution);
    return fail();
  }

  [[nodiscard]] const Point& point() const override { return point_; }

  [[nodiscard]] StepReport report() const override {
    return {"lcl",
            kind_,
            {{"penalty", "rho", parameters_.penalty()},
             {"elastic_weight", "sigma", parameters_.elastic_weight()},
             {"feasibility_threshold", "eta", parameters_.feasibility()},
             {"subproblem_tolerance", "omega", parameters_.optimality()},
             {"minor_iterations", "minor", static_cast<double>(minor_iterations_), true}}};
  }

 private:
  enum class Ending { converged, truncated, stalled, infeasible, unbounded };

  struct Subsolution {
    Ending ending;
    Point point;
    LclProgress progress;

    [[nodiscard]] bool is_usable() const { return ending <= Ending::stalled && std::isfinite(progress.residual); }
  };

  Ending run(TwoPhaseBarrier& solver, double tolerance, double row_tolerance, Index limit) {
    double marked_error = kInfinity;
    Index marked_at = 0;
    for (Index k = 0; k < limit; ++k) {
      ++minor_iterations_;
      const Outcome outcome = solver.step();
      if (solver.diverged()) return Ending::unbounded;
      const BarrierError error = solver.error();
      if (error.largest() <= tolerance && error.primal <= row_tolerance && !solver.leave_saddle())
        return Ending::converged;
      if (outcome != Outcome::moved) return outcome == Outcome::infeasible ? Ending::infeasible : Ending::stalled;
      if (error.largest() < marked_error / 2) {
        marked_error = error.largest();
        marked_at = k;
      }
      if (marked_error < kRoundingLevel && k - marked_at >= kStepsAtRoundingLevel) return Ending::stalled;
    }
    return Ending::truncated;
  }

  // Section 4.4. False if the bounds and linear rows have no point in common.
  bool move_to_linear_rows() {
    if (!at_.evaluate(model_, current_.x)) return true;
    NearestPointModel nearest(model_.shape(), current_.x, at_);
    Vector linear_rows(at_.c.size());
    if (!nearest.constraints(current_.x, linear_rows) || task_.accuracy.is_feasible(linear_rows)) return true;
    TwoPhaseBarrier solver(task_.with(nearest), subproblems_, {current_, false}, 0);
    const Ending ending = run(solver, kNearestPointTolerance, kNearestPointTolerance, kMaxMinorGrowth);
    Point next = point_;
    next.x = solver.point().x.head(next.x.size());
    if (Evaluation().evaluate(task_.model, next.x)) move_to(model_.lift(next));
    return ending != Ending::infeasible;
  }

  Subsolution solve_subproblem() {
    const double omega = parameters_.optimality();
    const ElasticTerms terms{1, current_.y, parameters_.penalty(), parameters_.elastic_weight(),
                             parameters_.linearization()};
    ElasticModel elastic(model_, nonlinear_, terms, current_.x, at_);
    Accuracy accuracy{omega * kBarrierGoal, task_.accuracy.rows};
    accuracy.rows.conservativeResizeLike(Vector::Constant(elastic.shape().m, omega));
    const double mu =
        warm_ ? std::max(warm_barrier(model_, current_, subproblems_), omega) : subproblems_.initial_barrier;
    TwoPhaseBarrier solver({elastic, accuracy, task_.analyses, task_.budget}, subproblems_,
                           {elastic.lift(current_), true}, mu);

    const double row_tolerance =
        std::min(omega, std::max(parameters_.feasibility(), task_.accuracy.tightest_row()) / 10);
    const Ending ending = run(solver, omega, row_tolerance, minor_limit_);
    if (ending == Ending::truncated) minor_limit_ += std::min(minor_limit_, kMaxMinorGrowth);

    Subsolution solution{ending, elastic.project(solver.point()), {}};
    if (Evaluation there; there.evaluate(model_, solution.point.x)) {
      const Vector& y = solver.point().y;
      solution.progress = {max_norm(there.c), kkt_residual(model_.shape(), solution.point, there),
                           max_norm(y.tail(y.size() - there.c.size())), task_.accuracy.is_feasible(there.c)};
    }
    return solution;
  }

  static bool is_feasible_at_its_size(const Subsolution& solution) {
    return solution.progress.feasible || solution.progress.violation <= 1e3 * kEpsilon * max_norm(solution.point.x);
  }

  Outcome succeed(const Subsolution& solution) {
    kind_ = "success";
    const bool idle = solution.ending == Ending::stalled || solution.point.x == current_.x;
    idle_iterations_ = idle ? idle_iterations_ + 1 : 0;
    move_to(solution.point);
    warm_ = true;
    parameters_.after_success(solution.progress);
    return idle_iterations_ < kMaxIdleIterations ? Outcome::moved : Outcome::stalled;
  }

  Outcome fail() {
    kind_ = "failure";
    parameters_.after_failure();
    return Outcome::moved;
  }

  // Section 4.6. A large penalty only suggests infeasibility, so the violation itself is minimized to make sure.
  Outcome test_feasibility(const Subsolution& solution) {
    kind_ = "restoration";
    Point from = solution.is_usable() ? solution.point : current_;
    from.y.setZero();
    from.z.setZero();
    FeasibilityModel feasibility(model_);
    TwoPhaseBarrier solver(task_.with(feasibility), subproblems_, {from, true}, parameters_.optimality());
    const Ending ending =
        run(solver, std::numeric_limits<double>::max(), task_.accuracy.tightest_row(), kMaxMinorGrowth);
    move_to(solver.point());
    if (ending != Ending::converged) return ending == Ending::infeasible ? Outcome::infeasible : Outcome::stalled;
    known_feasible_ = true;
    current_.y.setZero();
    return fail();
  }

  Outcome end_at(const Point& point) {
    move_to(point);
    return Outcome::stalled;
  }

  void move_to(Point point) {
    current_ = std::move(point);
    model_.project(current_, point_);
  }

  Task task_;
  LclSettings settings_;
  InteriorSettings subproblems_;
  SlackModel model_;
  std::vector<Index> nonlinear_;
  LclParameters parameters_;
  Index minor_limit_;

  Point current_;  ///< With slacks.
  Point point_;    ///< Without.
  Evaluation at_;
  bool warm_;
  bool needs_linear_rows_;
  bool known_feasible_ = false;

  std::string_view kind_ = "start";
  Count minor_iterations_ = 0;
  int idle_iterations_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_lcl(const Task& task, const LclSettings& settings, const InteriorSettings& subproblems,
                                 const Start& start) {
  return std::make_unique<Lcl>(task, settings, subproblems, start);
}

}  // namespace keel
