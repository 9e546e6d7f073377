#include "methods/lcl/linear_rows.hpp"

#include "methods/interior/interior.hpp"
#include "methods/interior/two_phase_barrier.hpp"
#include "methods/lcl/minor_iterations.hpp"
#include "model/nearest_point_model.hpp"
#include "model/slack_model.hpp"
#include "support/contracts.hpp"

namespace keel {

LinearRowsPoint nearest_on_linear_rows(const Shape& shape, In x, In c, In jacobian, const Accuracy& accuracy,
                                       AnalysisCache& analyses, Budget& budget, const InteriorSettings& interior,
                                       const LclSettings& settings) {
  KEEL_EXPECTS(accuracy.rows.size() == shape.m);
  NearestPointModel nearest(shape, x, c, jacobian);
  SlackModel model(nearest, accuracy.allowance());
  const Point start = model.lift({nearest.shape().variables.clamp(x), Vector::Zero(shape.m), Vector::Zero(shape.n)});
  Vector violation(shape.m);
  if (!model.constraints(start.x, violation) || accuracy.is_feasible(violation)) return {start.x.head(shape.n)};

  TwoPhaseBarrier solver({model, accuracy, analyses, budget}, interior, {start, false}, 0);
  // A row that guards a function's domain must hold as well as the user asks, however rough the distance.
  const MinorGoal goal{settings.nearest_point_tolerance, accuracy.tightest_row() / 2, settings.auxiliary_iterations};
  const MinorRun run = run_minor_iterations(solver, goal, settings);
  return {solver.point().x.head(shape.n), run.ending == MinorEnding::infeasible, run.iterations};
}

}  // namespace keel
