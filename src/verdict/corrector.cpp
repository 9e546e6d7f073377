#include "verdict/corrector.hpp"

#include "curvature/conjugate_gradients.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kDamping = 1e-10;  // Singular values below it count as zero, until conjugate residuals find them.
constexpr double kSteady = 1e-4;    // A change of an equilibrated entry.
constexpr double kCaution = 10;     // A factor that is a clear difference.
constexpr int kMostDirections = 20;
// Products of the Hessian are costly and inexact, so they get a goal that is relative to the residual.
constexpr ConjugateGradients::Goal kByProducts{.reduction = 1e-6, .max_steps = 1000};

Vector inverse_or_zero(const Vector& v) {
  return v.unaryExpr([](double value) { return std::isfinite(1 / value) ? 1 / value : 0; });
}

}  // namespace

Corrector::Corrector(const Conditions& conditions) : conditions_(conditions) {
  const Shape& shape = conditions.shape();
  AnalysisCache& analyses = conditions.problem().analyses;
  if (conditions.minimizes()) {
    symmetric_.emplace(shape, analyses);
  } else if (!conditions.has_multipliers()) {
    general_.emplace(shape.jacobian, shape.m, analyses);
  } else {
    Pattern pattern;
    // In the order of for_each_entry, which has no values to give yet.
    for (const auto [i, j] : shape.jacobian) {
      pattern.push_back({shape.n + i, j});
      pattern.push_back({j, shape.n + i});
    }
    for (const Entry& entry : shape.hessian) pattern.push_back(entry);
    general_.emplace(std::move(pattern), conditions.unknowns(), analyses);
  }
}

bool Corrector::factor(const Conditions::Reading& at, double least_stabilization) {
  sides_ = conditions_.sides();
  return symmetric_ ? factor_symmetric(at, least_stabilization) : factor_general(at);
}

Vector Corrector::scaled_entries() const {
  std::vector<double> entries;
  entries.reserve(entries_.size());
  conditions_.for_each_entry(
      [&](Index k, Index u, double value) { entries.push_back(value * columns_[u] * rows_[k]); });
  return Eigen::Map<Vector>(entries.data(), std::ssize(entries));
}

// Products of a Hessian show nothing of its change.
bool Corrector::is_current() const {
  return sides_ == conditions_.sides() && !hessian_.remainder.times && max_norm(scaled_entries() - entries_) <= kSteady;
}

// The stabilization of an equation is the root of its relative error. Noise then moves a step along a flat direction
// by about that root, and the move's square is noise again.
bool Corrector::factor_symmetric(const Conditions::Reading& at, double least_stabilization) {
  const Shape& shape = conditions_.shape();
  const Vector per_terms = inverse_or_zero(at.terms);
  columns_ = at.sizes.cwiseSqrt().cwiseProduct(per_terms.cwiseSqrt());
  for (Index j = 0; j < shape.n; ++j) columns_[j] = conditions_.is_held(j) ? 0 : columns_[j];
  rows_ = columns_;
  entries_ = scaled_entries();
  Vector stabilization =
      (columns_.array() > 0).select(at.error_bars().cwiseProduct(per_terms).cwiseSqrt().cwiseMin(1), 1);
  auto of_variables = stabilization.head(conditions_.user_variables());
  of_variables = of_variables.cwiseMax(least_stabilization);

  hessian_.values = conditions_.hessian().values;
  double* value = hessian_.values.data();
  for (const auto [i, j] : shape.hessian) *value++ *= columns_[i] * columns_[j];
  Vector jacobian = conditions_.jacobian();
  value = jacobian.data();
  for (const auto [i, j] : shape.jacobian) *value++ *= columns_[shape.n + i] * columns_[j];
  if (const Remainder& rest = conditions_.hessian().remainder; rest.times) {
    hessian_.remainder = {rest.size, [this, &rest](In v, Out product) {
                            const bool defined = rest.times(v.cwiseProduct(columns_.head(rest.size)), product);
                            product.array() *= columns_.head(rest.size).array();
                            return defined;
                          }};
  }
  const auto factor_with = [&](double weight) {
    return symmetric_->factor(hessian_, weight * stabilization.head(shape.n), jacobian,
                              weight * stabilization.tail(shape.m));
  };
  Inertia inertia = factor_with(1);
  if (inertia.zero > 0 && symmetric_->tighten_pivoting()) inertia = factor_with(kCaution);
  is_convex_ = inertia.positive == shape.n && !hessian_.remainder.times;
  return inertia.zero == 0;
}

bool Corrector::factor_general(const Conditions::Reading& at) {
  rows_ = conditions_.of_equations(inverse_or_zero(at.terms));
  columns_ = at.sizes;
  for (Index j = 0; j < conditions_.shape().n; ++j) columns_[j] = conditions_.is_held(j) ? 0 : columns_[j];
  entries_ = scaled_entries();
  Vector unused;
  return general_->solve(entries_, Vector::Zero(rows_.size()), kDamping * kDamping, unused);
}

Vector Corrector::solve(const Vector& b) {
  Vector v = b.cwiseProduct(rows_);
  if (general_) {
    Vector compact;
    const bool solved = general_->solve_again(-v, compact);
    v.setZero(columns_.size());
    if (solved) v(general_->columns()) = compact;
  } else if (hessian_.remainder.times) {
    ConjugateGradients(*symmetric_, hessian_.remainder, conditions_.shape().n).solve(v, kByProducts);
  } else {
    symmetric_->solve(v, Refinement::rough);
  }
  return v.cwiseProduct(columns_);
}

// Generalized conjugate residuals (Eisenstat, Elman and Schultz, 1983), with each equation in units of its error bar.
// They stop there, since to go further would only magnify the errors.
Corrector::Correction Corrector::correct(const Conditions::Reading& at) {
  const Vector bars = at.error_bars();
  const Vector weights = inverse_or_zero(bars);
  const Vector negligible = at.negligible().cwiseProduct(weights);
  Vector step = conditions_.step_to_bounds(at.w);
  Vector left = -conditions_.of_equations(at.residual);
  if (!step.isZero(0)) left -= conditions_.times(step);
  left = (left.array().abs() > at.noise.array()).select(left.cwiseProduct(weights), 0);

  const Vector per_size = inverse_or_zero(at.sizes);
  const auto length = [&](const Vector& v) { return max_norm(v.cwiseProduct(per_size).head(conditions_.shape().n)); };
  Correction best;
  Vector damped;
  const double first_left = max_norm(left);
  bool damped_serves = false;
  std::vector<std::pair<Vector, Vector>> directions;  // Each with its product. Those are orthonormal.
  while (true) {
    const bool is_done = max_norm(left) <= 1;
    const bool is_complete = (left.array().abs() <= negligible.array()).all();
    // A long step for a negligible residual is noise along a flat direction.
    const bool is_polish =
        is_done && best.is_complete && length(step - best.step) <= std::sqrt(conditions_.problem().tolerance);
    if (best.is_complete ? is_polish : is_complete || directions.empty()) best = {step, is_complete};
    if (is_done || std::ssize(directions) == kMostDirections) break;
    Vector direction = solve(left.cwiseProduct(bars));
    if (directions.empty()) damped = step + direction;
    if (directions.empty() && !best.is_complete) best.step = damped;
    Vector product = conditions_.times(direction).cwiseProduct(weights);
    if (directions.empty()) damped_serves = max_norm(left - product) < first_left / kCaution;
    for (const auto& [earlier, its_product] : directions) {
      const double overlap = product.dot(its_product);
      direction -= overlap * earlier;
      product -= overlap * its_product;
    }
    const double norm = product.norm();
    if (!(norm > std::sqrt(kEpsilon) * left.norm())) break;  // K is singular to rounding.
    directions.emplace_back(direction / norm, product / norm);
    const double share = left.dot(directions.back().second);
    step += share * directions.back().first;
    left -= share * directions.back().second;
  }
  if (damped_serves && length(best.step) > kCaution * length(damped)) best.cautious = std::move(damped);
  best.is_complete =
      best.is_complete && (weights.array() > 0 || conditions_.of_equations(at.residual).array() == 0).all();
  return best;
}

Vector Corrector::response(const Conditions::Reading& at, int seed) {
  Noise noise(seed);
  Vector errors = at.error_bars();
  for (double& error : errors) {
    const double draw = noise.next();
    error *= std::copysign(0.25, draw) + draw / 2;
  }
  return solve(errors);
}

Vector Corrector::without_flat_part(const Vector& v) { return solve(conditions_.times(solve(conditions_.times(v)))); }

// Twice, since once the errors may cancel.
Vector Corrector::error_bars(const Conditions::Reading& at, FlatDirections flat) {
  Vector bars = kEpsilon * at.w.cwiseAbs();
  for (const int seed : {1, 2}) {
    const Vector moves = response(at, seed);
    bars = bars.cwiseMax((flat == FlatDirections::count ? moves : without_flat_part(moves)).cwiseAbs());
  }
  return bars;
}

Vector Corrector::flat_direction(const Conditions::Reading& at) {
  const Vector moves = response(at, 1);
  const Vector flat = moves - without_flat_part(moves);
  const Index n = conditions_.user_variables();
  const auto length = [&](const Vector& v) { return max_norm(v.head(n).cwiseQuotient(at.sizes.head(n))); };
  return length(flat) > length(moves) / 2 ? Vector(flat / length(flat)) : Vector();
}

}  // namespace keel
