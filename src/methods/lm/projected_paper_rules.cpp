// G-LMM-IP as published.
#include "methods/lm/least_residual.hpp"
#include "methods/lm/projected_rules.hpp"

namespace keel {
namespace {

class PaperProjectedRules final : public ProjectedRules, ProjectedParts {
 public:
  explicit PaperProjectedRules(const ProjectedParts& parts) : ProjectedParts(parts) {}

  std::optional<Outcome> before_step() override { return std::nullopt; }
  [[nodiscard]] bool tries_gradient_first() const override { return false; }
  [[nodiscard]] double damping_factor() const override { return 1; }

  bool aim_at_lm_step(double damping) override {
    Vector step;
    if (!least_squares.solve(at.jacobian(), at.residual(), damping, step)) return false;
    search.aim_at_lm_step(step);
    return true;
  }

  [[nodiscard]] double gradient_length() const override { return 1; }

  // The sign in step 2.
  bool make_descending() override {
    if (search.slope() > 0) search.reverse();
    return search.slope() < 0;
  }

  bool search_along(ProjectedSearch::Move move) override {
    return search.backtrack_and_move(move, search.armijo_rule().unlimited());
  }
  [[nodiscard]] bool falls_back_on_gradient() const override { return false; }

  // By the paper's Remark 3 only a stationary point stays where it is. A wrong Jacobian has the same effect, so the
  // verdict is checked.
  Outcome after_step(bool moved) override {
    if (moved) return Outcome::moved;
    return stationarity(at, search, 1) <= settings.nearly_stationary ? Outcome::infeasible : Outcome::stalled;
  }
};

}  // namespace

std::unique_ptr<ProjectedRules> make_paper_rules(const ProjectedParts& parts) {
  return std::make_unique<PaperProjectedRules>(parts);
}

}  // namespace keel
