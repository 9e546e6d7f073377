#include "curvature/sampled_hessian.hpp"

#include "model/sizes.hpp"
#include "model/stencil.hpp"

namespace keel {
namespace {

constexpr double kShortening = 1e-2;
constexpr int kMostShortenings = 2;
constexpr double kMostMisfit = 0.3;
constexpr int kDiagonalProbes = 4;

/// Each step with the sign, and no more than the length, that its bounds leave room for.
Vector fitted_steps(const Intervals& bounds, const Vector& x, const Vector& steps) {
  Vector fitted = bounds.clamp(x + steps) - x;
  const Vector backward = bounds.clamp(x - steps) - x;
  return (2 * fitted.array() >= -backward.array()).select(fitted, backward);
}

}  // namespace

bool hessian_from_gradients(Model& model, const Vector& x, const Vector& y, const Pattern& pattern, Vector steps,
                            const Vector& errors, Vector& values) {
  const Shape& shape = model.shape();
  const auto gradient = [&](In at, Out out) { return weighted_gradient(model, at, 1, y, out); };
  const Pattern full = both_triangles(pattern);
  Stencil stencil(full, shape.n, shape.n, shape.variables);
  Vector both(entry_count(full));
  Vector before;
  for (int round = 0;; ++round) {
    if (!stencil.differentiate(gradient, x, steps, false, both)) return false;
    // A step that is too long mispredicts a shorter one.
    const Vector move = probe_point(shape.variables, x, steps, kMostMisfit) - x;
    Vector misfit(shape.n);
    Vector allowed = Vector::Zero(shape.n);
    if (!gradient(x + move, misfit)) return false;
    misfit -= stencil.values();
    add_product(full, both, -move, misfit);
    add_product(full, both.cwiseAbs(), kMostMisfit * move.cwiseAbs(), allowed);
    // Curvature that fades with the step is that of a singular minimum. At a kink or a pole it grows.
    Vector curvatures = Vector::Zero(shape.n);
    add_product(full, both.cwiseAbs(), Vector::Ones(shape.n), curvatures);
    if (round == 0) before.setZero(shape.n);
    if ((misfit.array().abs() <= (allowed + errors).array() || curvatures.array() < kMostMisfit * before.array()).all())
      break;
    if (round == kMostShortenings) return false;
    before = std::move(curvatures);
    steps = (x.array() != 0).select(steps.cwiseMin(kShortening * x.cwiseAbs()), steps) * kShortening;
  }
  // Of an entry and its mirror image, the one from the longer step has less rounding, relative to its row's.
  values = both.head(entry_count(pattern));
  const double* mirrored = both.data() + entry_count(pattern);
  for (Count k = 0; k < values.size(); ++k) {
    const auto [i, j] = pattern[k];
    if (i == j) continue;
    if (errors[j] * steps[j] < errors[i] * steps[i]) values[k] = *mirrored;
    ++mirrored;
  }
  return true;
}

bool hessian_from_values(Model& model, const Vector& x, const Vector& y, const Pattern& pattern, const Vector& steps,
                         double error, const Vector& slope_errors, Vector& values) {
  const Shape& shape = model.shape();
  Evaluation here;
  Evaluation there;
  Vector slopes;
  if (!here.evaluate(model, x)) return false;
  here.lagrangian_gradient(shape, y, slopes);
  const auto rise_at = [&](const Vector& moved) {
    const bool defined = there.evaluate_values(model, moved);
    return defined ? there.f - here.f + y.dot(there.c - here.c) : std::numeric_limits<double>::quiet_NaN();
  };
  Vector moves = fitted_steps(shape.variables, x, steps);
  Vector rises = Vector::Zero(shape.n);
  for (Index j = 0; j < shape.n; ++j) {
    for (const double factor : {1.0, -1.0, kShortening}) {
      const Vector moved = shape.variables.clamp(x + factor * moves[j] * Vector::Unit(shape.n, j));
      if (moved[j] == x[j] || std::isnan(rises[j] = rise_at(moved))) continue;
      moves[j] = moved[j] - x[j];
      break;
    }
  }
  values.setZero(entry_count(pattern));
  const MergedPattern merged = merge_repeats(pattern, shape.n, shape.n);
  std::vector<bool> is_done(merged.pattern.size());
  for (Count k = 0; k < values.size(); ++k) {
    const auto [i, j] = pattern[k];
    if (moves[i] == 0 || moves[j] == 0 || is_done[merged.slot[k]]) continue;
    is_done[merged.slot[k]] = true;
    Vector moved = x;
    moved[i] += moves[i];
    moved[j] += moves[j];
    const double bend =
        i == j ? 2 * (rises[j] - slopes[j] * moves[j]) : rise_at(shape.variables.clamp(moved)) - rises[i] - rises[j];
    const auto rounding = [&](Index k) { return kEpsilon * std::abs(rises[k]) * (1 + std::abs(x[k] / moves[k])); };
    if (!(std::abs(bend) <=
          error + (i == j ? 4 * slope_errors[j] * std::abs(moves[j]) : 0) + 8 * (rounding(i) + rounding(j))))
      values[k] = bend / moves[i] / moves[j];
  }
  return values.allFinite();
}

LinearMap differenced_products(Model& model, const Vector& x, const Vector& y, const Vector& steps) {
  Vector here(x.size());
  if (!weighted_gradient(model, x, 1, y, here)) return {};
  // The variables that have no room ahead go back instead, in a difference of their own.
  return [&model, x, y, steps, here = std::move(here)](In v, Out product) {
    const Intervals& bounds = model.shape().variables;
    const double length = max_norm((steps.array() > 0).select(v.cwiseQuotient(steps), 0).matrix());
    product.setZero();
    if (length == 0) return true;
    const Vector ahead = x + v / length;
    const Vector blocked = (bounds.clamp(ahead).array() == ahead.array()).select(0, v);
    Vector there(x.size());
    for (const auto& [part, sign] : {std::pair{Vector(v - blocked), 1}, std::pair{blocked, -1}}) {
      if (part.isZero(0)) continue;
      if (!weighted_gradient(model, bounds.clamp(x + sign / length * part), 1, y, there)) return false;
      product += sign * length * (there - here);
    }
    return true;
  };
}

bool hessian_from_products(LinearMap products, const Vector& reaches, Hessian& out) {
  const Index n = index_count(reaches);
  Vector squares = Vector::Zero(n);
  Vector product(n);
  for (int seed = 0; seed < kDiagonalProbes; ++seed) {
    if (!products || !products(probe_point(Intervals(), Vector::Zero(n), reaches, 1, seed), product)) return false;
    squares += product.cwiseAbs2();
  }
  out.values = (reaches.array() > 0).select((squares / kDiagonalProbes).cwiseSqrt().cwiseQuotient(reaches), 0);
  out.remainder = {n, [products = std::move(products), diagonal = out.values](In v, Out rest) {
                     const bool defined = products(v, rest);
                     rest -= diagonal.cwiseProduct(v);
                     return defined;
                   }};
  return true;
}

}  // namespace keel
