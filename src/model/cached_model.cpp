#include "model/cached_model.hpp"

#include <cstring>
#include <utility>

#include "support/contracts.hpp"

namespace keel {

bool CachedModel::objective(In x, double& value) {
  if (rows_only_) return inner().objective(x, value);
  visit(x);
  const bool defined = know_objective();
  value = at_.f;
  return defined;
}

bool CachedModel::gradient(In x, Out values) {
  if (rows_only_) return inner().gradient(x, values);
  visit(x);
  const bool defined = know_gradient();
  values = at_.g;
  return defined;
}

bool CachedModel::constraints(In x, Out values) {
  visit(x);
  const bool defined = know_constraints();
  values = at_.c;
  return defined;
}

bool CachedModel::jacobian(In x, Out values) {
  visit(x);
  const bool defined = know_jacobian();
  values = at_.jacobian;
  return defined;
}

const Evaluation* CachedModel::evaluation(In x) {
  KEEL_EXPECTS(!rows_only_);
  visit(x);
  return know_objective() && know_constraints() && know_gradient() && know_jacobian() ? &at_ : nullptr;
}

double CachedModel::known_objective(In x) const {
  return latest_.is_at(x) && latest_.has_objective == true ? at_.f : std::numeric_limits<double>::quiet_NaN();
}

bool CachedModel::Visit::is_at(In point) const {
  return x.size() == point.size() && std::memcmp(x.data(), point.data(), x.size() * sizeof(double)) == 0;
}

void CachedModel::visit(In x) {
  if (latest_.is_at(x)) return;
  forget_derivatives();
  if (!rows_only_) {
    std::swap(latest_, previous_);
    std::swap(at_.f, at_previous_.f);
    at_.c.swap(at_previous_.c);
    if (latest_.is_at(x)) return;
  }
  latest_.has_objective = latest_.has_constraints = std::nullopt;
  latest_.x = x;
}

bool CachedModel::know_objective() {
  if (!latest_.has_objective) latest_.has_objective = inner().objective(latest_.x, at_.f);
  return *latest_.has_objective;
}

bool CachedModel::know_gradient() {
  at_.g.resize(shape().n);
  if (!has_gradient_) has_gradient_ = inner().gradient(latest_.x, at_.g);
  return *has_gradient_;
}

bool CachedModel::know_constraints() {
  at_.c.resize(shape().m);
  if (!latest_.has_constraints) latest_.has_constraints = inner().constraints(latest_.x, at_.c);
  return *latest_.has_constraints;
}

bool CachedModel::know_jacobian() {
  at_.jacobian.resize(entry_count(shape().jacobian));
  if (!has_jacobian_) has_jacobian_ = inner().jacobian(latest_.x, at_.jacobian);
  return *has_jacobian_;
}

}  // namespace keel
