#include "methods/lagrange/ssqp.hpp"

#include <functional>

#include "linalg/kkt_system.hpp"
#include "linalg/row_rank.hpp"
#include "methods/lagrange/inverse_bfgs.hpp"
#include "methods/lagrange/lagrange_method.hpp"

namespace keel {
namespace {

std::size_t bfgs_memory(const Shape& shape, const SsqpSettings& settings) {
  return shape.n + shape.m <= settings.small_size ? settings.small_bfgs_memory : settings.large_bfgs_memory;
}

class Ssqp final : public LagrangeMethod {
 public:
  Ssqp(const Task& task, const SsqpSettings& settings, const InteriorSettings& probe_settings, const Start& start)
      : LagrangeMethod(task, settings, probe_settings, start),
        settings_(settings),
        kkt_(system().shape(), task.analyses),
        penalty_{settings.initial_c1, settings.initial_c2},
        reference_(settings.memory),
        bfgs_(bfgs_memory(system().shape(), settings)) {}

  [[nodiscard]] StepReport report() const override {
    return {"ssqp",
            kind_,
            {{"stabilization", "sigma", sigma_},
             {"penalty_c1", "c1", penalty_.c1},
             {"penalty_c2", "c2", penalty_.c2},
             {"step_norm", "|d|", direction_.norm()},
             {"step_length", "alpha", step_length()}}};
  }

 private:
  // Algorithm 3.1. The driver makes the test of step 1.
  bool advance() override {
    // Step 2
    sigma_ = relaxation() * std::min(settings_.max_sigma, at().residual.norm());
    if (settings_.stabilization == Stabilization::none) sigma_ = 0;
    kind_ = "sqp";
    if (!solve_sqp_system()) return settings_.line_search && take_bfgs_step();
    const Vector change = system().derivative_times(at(), direction_);
    if (!settings_.line_search)
      return search(ArmijoRule::any_defined(), direction_, {}, penalty_value()) && finish_sqp_step(change);

    // Step 3, and from there step 5 or step 4
    const ExactPenalty unraised = penalty_;
    const bool descends = raise_penalty_until_descent(change);
    if (descends && search_along_sqp_direction()) return finish_sqp_step(change);
    if (settings_.min_step == 0) return !descends && take_bfgs_step();

    // Near a singular system the direction is huge, and so is the penalty that makes it descend. Keeping that for a
    // direction that was not taken would shorten every later step.
    penalty_ = unraised;
    return take_bfgs_step();
  }

  bool finish_sqp_step(const Vector& change) {
    bfgs_.clear();
    relax_sigma(change);
    return true;
  }

  // System (6).
  bool solve_sqp_system() {
    const Index n = system().shape().n;
    const Vector stabilization = sigma_ * stabilized_rows();
    do {
      direction_ = -at().residual;
      if (kkt_.factor(at().hessian, Vector::Zero(n), at().jacobian, stabilization).zero > 0) return false;
      if (kkt_.solve(direction_)) return true;
    } while (kkt_.tighten_pivoting());
    return false;
  }

  // The subspace variant stabilizes the multipliers of the dependent rows alone. Those coordinates span a complement of
  // J's range, so they pin down the part of y in the null space of J', and the matrix stays sparse. The rank threshold
  // shrinks more slowly than the residual, so it ends up between J's vanishing and its lasting singular values.
  [[nodiscard]] Vector stabilized_rows() const {
    const Shape& shape = system().shape();
    if (settings_.stabilization != Stabilization::subspace) return Vector::Ones(shape.m);
    const double largest_derivative = std::max(max_norm(at().hessian.values), max_norm(at().jacobian));
    const double threshold = std::sqrt(largest_derivative * at().residual.norm());
    const RowRank rank(shape.jacobian, at().jacobian, shape.m, shape.n, threshold);
    Vector rows = Vector::Zero(shape.m);
    for (Index k = 0; k < rank.dependent_count(); ++k) rows[rank.dependent_row(k)] = 1;
    return rows;
  }

  // Step 3: the tests (17) to (20). A relaxed sigma means small singular values, and so long directions that gain
  // little. rho and psi_2 are relaxed with it, or they would turn those down.
  bool raise_penalty_until_descent(const Vector& change) {
    const ExactPenalty::Slope terms = ExactPenalty::slope_terms(at(), direction_, change);
    const double wanted = -relaxation() * settings_.descent * direction_.squaredNorm();
    const double violation = at().c.norm();
    const double wanted_gain = relaxation() * violation * violation * settings_.psi;
    const auto raise = [&](double& parameter, double least) {
      parameter = std::min(least + settings_.penalty_margin, settings_.max_penalty);
      reference_.clear();
      return least + settings_.penalty_margin <= settings_.max_penalty;
    };
    bool descends = penalty_.slope(terms) <= wanted;
    if (!descends && violation > 0 && violation >= settings_.psi * sigma_ && terms.feasibility <= -wanted_gain) {
      descends = raise(penalty_.c1, sufficient_c1(terms, wanted));
    } else if (!descends && at().lagrangian_gradient().norm() >= settings_.psi * sigma_ && terms.stationarity < 0) {
      descends = raise(penalty_.c2, penalty_.c2_for(terms, wanted));
    }
    slope_ = penalty_.slope(terms);
    return descends;
  }

  // Equation (9), which holds for every c2 since it takes c2 = 0.
  [[nodiscard]] double sufficient_c1(const ExactPenalty::Slope& terms, double wanted) const {
    const bool counts_c2 = settings_.least_c1 && settings_.rules == LagrangeRules::adaptive;
    return (counts_c2 ? penalty_ : ExactPenalty{0, 0}).c1_for(terms, wanted);
  }

  // Step 5.
  bool search_along_sqp_direction() {
    ArmijoRule rule{reference_.advance(penalty_.value(at())), slope_, settings_.armijo};
    rule.shortest = settings_.min_step > 0 ? std::max(rule.shortest, settings_.min_step) : rule.unlimited().shortest;
    const Vector bend = settings_.second_order_correction ? second_order_correction(rule) : Vector();
    if (bend.size() > 0) kind_ = "corrected";
    if (!search(rule, direction_, bend, penalty_value())) return false;
    if (settings_.raise_c2 && step_length() <= settings_.short_step && penalty_.c2 < settings_.max_raised_c2) {
      penalty_.c2 = std::min(settings_.c2_growth * penalty_.c2, settings_.max_raised_c2);
      reference_.clear();
    }
    return true;
  }

  // The step that cancels the rows' curvature along the direction. Empty if the full step needs none or it is no help.
  Vector second_order_correction(const ArmijoRule& rule) {
    const double merit = try_step(direction_, penalty_value());
    if (rule.accepts(1, merit) || !std::isfinite(merit)) return {};
    const Index m = system().shape().m;
    Vector bend = Vector::Zero(direction_.size());
    bend.tail(m) = at().c + system().derivative_times(at(), direction_).tail(m) - trial().c;
    return kkt_.solve(bend) && bend.norm() <= direction_.norm() ? bend : Vector();
  }

  // Step 4, with the Wolfe rule so that the update stays positive definite.
  bool take_bfgs_step() {
    kind_ = "bfgs";
    const Vector gradient = penalty_.gradient(system(), at());
    Vector next_gradient;
    direction_ = -bfgs_.times(gradient);
    const ArmijoRule rule{penalty_.value(at()), gradient.dot(direction_), settings_.armijo};
    const auto merit_at = [&](double length) { return try_step(length * direction_, penalty_value()); };
    const auto slope_here = [&] {
      if (!system().evaluate_hessian(trial())) return std::nan("");
      next_gradient = penalty_.gradient(system(), trial());
      return next_gradient.dot(direction_);
    };
    reference_.clear();
    if (!rule.is_resolvable() || !accept(wolfe_search(rule, settings_.wolfe, merit_at, slope_here))) return false;
    bfgs_.update(step_length() * direction_, next_gradient - gradient);
    return true;
  }

  [[nodiscard]] std::function<double(const LagrangePoint&)> penalty_value() const {
    return [this](const LagrangePoint& point) { return penalty_.value(point); };
  }

  SsqpSettings settings_;
  KktSystem kkt_;
  ExactPenalty penalty_;
  NonmonotoneReference reference_;
  InverseBfgs bfgs_;
  Vector direction_;
  double slope_ = 0;
  double sigma_ = 0;
  std::string_view kind_ = "start";
};

}  // namespace

std::unique_ptr<Method> make_ssqp(const Task& task, const SsqpSettings& settings,
                                  const InteriorSettings& probe_settings, const Start& start) {
  return std::make_unique<Ssqp>(task, settings, probe_settings, start);
}

}  // namespace keel
