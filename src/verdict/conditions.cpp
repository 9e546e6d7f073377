#include "verdict/conditions.hpp"

#include <numeric>

namespace keel {
namespace {

constexpr int kMostSweeps = 8;
constexpr double kSoonAfter = 30;  // Times the share of a step at which the first bound changes.

double sign_of(double value) { return value > 0 ? 1 : value < 0 ? -1 : 0; }

}  // namespace

Vector Conditions::Reading::error_bars() const { return 2 * kEpsilon * terms + noise; }

Vector Conditions::Reading::negligible() const { return kRoundingLevel * terms + kNoiseMargin * noise; }

Conditions::Conditions(const Case& problem, const Point& point)
    : case_(problem), slacks_(problem.model, Vector::Zero(problem.model.shape().m)), model_(&slacks_) {
  const Intervals& rows = problem.model.shape().rows;
  const Index m = shape().m;
  constants_ = rows.lower.cwiseAbs().cwiseMin(rows.upper.cwiseAbs());
  constants_ = constants_.array().isFinite().select(constants_, 0) + problem.constants;
  // A row without a variable has no terms to be measured by, and nothing can mend it.
  Vector is_constant = Vector::Ones(m);
  for (const Entry& entry : problem.model.shape().jacobian) is_constant[entry.row] = 0;
  constants_ += is_constant;
  for (const Entry& entry : slacks_.shape().jacobian) {
    if (entry.column >= user_variables()) inequalities_.push_back(entry);
  }
  Point lifted = slacks_.lift(point);
  if (problem.residuals > 0) {
    std::vector<Index> residuals(problem.residuals);
    std::iota(residuals.begin(), residuals.end(), m - problem.residuals);
    model_ = &with_residuals_.emplace(slacks_, std::move(residuals), ElasticTerms{.multipliers = Vector::Zero(m)},
                                      lifted.x, Evaluation());
    lifted = with_residuals_->lift(lifted);
    lifted.x.tail(problem.residuals) = point.y.tail(problem.residuals);
  }
  bounds_ = shape().variables.is_absent() ? Intervals::unbounded(shape().n) : shape().variables;
  sides_ = lifted.z.unaryExpr(&sign_of);
  first_w_.resize(unknowns());
  first_w_ << lifted.x, lifted.y.head(unknowns() - shape().n);
}

Point Conditions::user_point(const Vector& w) const {
  return {w.head(user_variables()), has_multipliers() ? Vector(w.tail(shape().m)) : Vector::Zero(shape().m),
          sides_.head(user_variables())};
}

std::optional<Conditions::Reading> Conditions::linearize(const Vector& w) {
  Reading reading{w};
  if (!evaluate(reading)) return std::nullopt;
  Hessian hessian;
  if (has_multipliers() && !model_->hessian(w.head(shape().n), 1, w.tail(shape().m), hessian)) return std::nullopt;
  hessian_ = std::move(hessian);
  jacobian_ = at_.jacobian;
  if (floors_.size() == 0) find_floors(w, reading.noise);
  measure(reading);
  return reading.terms.allFinite() ? std::optional(std::move(reading)) : std::nullopt;
}

std::optional<Conditions::Reading> Conditions::read(const Vector& w) {
  Reading reading{w};
  if (!evaluate(reading)) return std::nullopt;
  measure(reading);
  return reading.terms.allFinite() ? std::optional(std::move(reading)) : std::nullopt;
}

bool Conditions::evaluate(Reading& reading) {
  const auto x = reading.w.head(shape().n);
  if (!at_.evaluate(*model_, x)) return false;
  const Errors errors = case_.errors(user_point(reading.w));
  reading.objective = at_.f;
  reading.objective_noise = errors.objective;
  reading.residual.resize(first_row() + shape().m);
  reading.residual << at_.g.head(first_row()), at_.c;
  reading.noise.setZero(reading.residual.size());
  reading.noise.tail(shape().m) = errors.rows;
  if (!has_multipliers()) return true;
  add_transposed_product(shape().jacobian, at_.jacobian, reading.w.tail(shape().m), reading.residual.head(shape().n));
  reading.noise.head(user_variables()) = errors.gradient;
  if (case_.residuals == 0 || case_.has_differences || errors.gradient.isZero(0)) return true;
  // The rounding of a fit's residuals shows as noise in its gradient, but is counted with them.
  Vector rounding = Vector::Zero(shape().m);
  Vector explained = Vector::Zero(shape().n);
  add_product(shape().jacobian, at_.jacobian.cwiseAbs(), kRoundingLevel * x.cwiseAbs(), rounding);
  rounding.head(shape().m - case_.residuals).setZero();
  add_transposed_product(shape().jacobian, at_.jacobian.cwiseAbs(), rounding, explained);
  auto noise = reading.noise.head(shape().n).array();
  noise = (noise > explained.array()).select(noise, 0);
  return true;
}

Vector Conditions::terms_with(const Vector& magnitudes) const {
  Vector terms(first_row() + shape().m);
  terms << at_.g.head(first_row()).cwiseAbs(), constants_ + at_.c.cwiseAbs();
  for_each_entry([&](Index k, Index u, double value) { terms[k] += std::abs(value) * magnitudes[u]; });
  return terms;
}

// A variable is known by its start or by the others, and a multiplier by the objective's terms.
Vector Conditions::known_scales(const Vector& w, const Vector& hidden) const {
  const Index n = shape().n;
  const double largest = std::max(max_norm(w.head(user_variables())), max_norm(case_.start));
  Vector scales = Vector::Zero(unknowns());
  for (Index j = 0; j < user_variables(); ++j)
    scales[j] = case_.start[j] != 0 ? std::abs(case_.start[j]) : largest > 0 ? std::min(1.0, largest) : 1;
  if (!has_multipliers()) return scales;
  Vector magnitudes = Vector::Zero(unknowns());
  magnitudes.head(n) = w.head(n).cwiseAbs();
  const double of_objective = max_norm((terms_with(w.cwiseAbs()).head(n) + hidden).cwiseProduct(magnitudes.head(n)));
  const Vector of_rows = terms_with(magnitudes.cwiseMax(scales.cwiseMin(1))).tail(shape().m);
  scales.tail(shape().m) = (of_rows.array() > 0).select((of_objective > 0 ? of_objective : 1) / of_rows.array(), 0);
  return scales;
}

// An unknown whose answer is zero never gets a correct digit, and an equation among such unknowns never holds beside
// its own terms. So at first each unknown counts as a share of the distance at which it would matter in its largest
// equation, and passes that on. No unit can change those distances. What is known of it only limits them.
void Conditions::find_floors(const Vector& w, const Vector& noise) {
  const Vector hidden = noise.head(first_row()) / (kSmall * kSmall);
  Vector limits = known_scales(w, hidden);
  least_floors_ = kEpsilon * limits;
  least_floors_.head(shape().n) = least_floors_.head(shape().n).cwiseMin(kEpsilon);
  limits.head(user_variables()) =
      limits.head(user_variables()).cwiseMax(std::min(1.0, max_norm(w.head(user_variables()))));
  limits.segment(user_variables(), shape().n - user_variables()).setConstant(0);
  Vector reaches = w.cwiseAbs();
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    Vector terms = terms_with(reaches);
    terms.head(first_row()) += hidden;
    const Vector before = reaches;
    for_each_entry([&](Index k, Index u, double value) {
      if (value != 0 && before[u] < kSmall * limits[u])
        reaches[u] = std::max(reaches[u], std::min(terms[k] / std::abs(value), limits[u]));
    });
    if ((kSmall * reaches.array() <= before.array()).all()) break;
  }
  floors_ = least_floors_.cwiseMax(kSmall * reaches.cwiseMin(limits));
  if (case_.residuals == shape().m && shape().m > 0)
    floors_.head(user_variables()) = least_floors_.head(user_variables());
}

void Conditions::measure(Reading& reading) {
  const Vector magnitudes = reading.w.cwiseAbs().cwiseMax(floors_);
  reading.own_terms = terms_with(reading.w.cwiseAbs());
  // Where K grows on the way, as beside a logarithm's pole, the floors must not grow with it.
  const Vector of_floors = terms_with(magnitudes) - reading.own_terms;
  if (floor_terms_.size() == 0) floor_terms_ = of_floors + kSmall * reading.own_terms;
  const Vector& terms = reading.terms =
      reading.own_terms + (floor_terms_.array() > 0).select(of_floors.cwiseMin(floor_terms_ / kSmall), of_floors);
  reading.sizes.setConstant(unknowns(), kInfinity);
  for_each_entry([&](Index k, Index u, double value) {
    if (value != 0 && is_equation(k)) reading.sizes[u] = std::min(reading.sizes[u], terms[k] / std::abs(value));
  });
  reading.sizes = reading.sizes.array().isFinite().select(reading.sizes.cwiseMax(magnitudes), magnitudes);
}

// An objective near zero is mostly a sum of squares, and is rounded as the terms within them are.
double Conditions::objective_rounding(const Reading& at) const {
  const Index n = first_row();
  const double of_terms = kEpsilon * std::sqrt(at.own_terms.head(n).dot(at.w.head(n).cwiseAbs()));
  return 4 * (kEpsilon * std::abs(at.objective) + at.objective_noise +
              of_terms * (std::sqrt(std::abs(at.objective)) + of_terms));
}

Vector Conditions::full_product(const Vector& v) const {
  Vector product = Vector::Zero(first_row() + shape().m);
  if (const Remainder& rest = hessian_.remainder; rest.times && !rest.times(v.head(rest.size), product.head(rest.size)))
    product.setConstant(std::numeric_limits<double>::quiet_NaN());
  for_each_entry([&](Index k, Index u, double value) { product[k] += value * v[u]; });
  return product;
}

Vector Conditions::times(const Vector& v) const { return of_equations(full_product(v)); }

Vector Conditions::of_equations(Vector values) const {
  values.head(first_row()) = (sides_.head(first_row()).array() == 0).select(values.head(first_row()), 0);
  return values;
}

Vector Conditions::step_to_bounds(const Vector& w) const {
  Vector step = Vector::Zero(unknowns());
  for (Index j = 0; j < shape().n; ++j) {
    if (is_held(j)) step[j] = (sides_[j] > 0 ? bounds_.upper[j] : bounds_.lower[j]) - w[j];
  }
  return step;
}

// A step along a flat direction is as long as the stabilization allows, and crosses every bound. So only the changes
// that come early on the way are made.
bool Conditions::revise_held(const Reading& at, const Vector& step) {
  const Index n = shape().n;
  const Vector predicted = has_multipliers() && !sides_.isZero(0) ? at.residual + full_product(step) : Vector();
  const Vector negligible = at.negligible();
  Vector shares = Vector::Constant(n, kInfinity);  // Of the step, at which each variable changes.
  for (Index j = 0; j < n; ++j) {
    if (!is_held(j)) {
      const double room = step[j] > 0 ? bounds_.upper[j] - at.w[j] : at.w[j] - bounds_.lower[j];
      const double length = std::abs(step[j]);
      if (length - room > kRoundingLevel * at.sizes[j] + case_.tolerance * length) shares[j] = room / length;
    } else if (has_multipliers() && -push(predicted, j) > negligible[j]) {
      const double room = std::max(0.0, push(at.residual, j));
      shares[j] = room / (room - push(predicted, j));
    }
  }
  const double first = n > 0 ? shares.minCoeff() : kInfinity;
  for (Index j = 0; j < n && first < kInfinity; ++j) {
    if (shares[j] <= kSoonAfter * first) sides_[j] = is_held(j) ? 0 : sign_of(step[j]);
  }
  return first < kInfinity;
}

Vector Conditions::moved(const Vector& w, const Vector& step) const {
  Vector result = w + step;
  result.head(shape().n) = bounds_.clamp(result.head(shape().n));
  if (case_.project) case_.project(result);
  for (const auto [i, slack] : has_multipliers() ? inequalities_ : Pattern()) {
    double& multiplier = result[shape().n + i];
    if (sides_[slack] * multiplier <= 0) multiplier = 0;
  }
  return result;
}

}  // namespace keel
