#include "model/reduced_model.hpp"

#include <numeric>

#include "support/contracts.hpp"

namespace keel {
namespace {

constexpr Index kDropped = -1;

/// By inner number: the place among the `kept`, or kDropped.
std::vector<Index> places_of(const std::vector<Index>& kept, Index size) {
  std::vector<Index> places(size, kDropped);
  for (Index k = 0; k < index_count(kept); ++k) places[kept[k]] = k;
  return places;
}

/// The entries whose row and column are both kept, renumbered. `origins` gets their positions in `pattern`.
Pattern restricted(const Pattern& pattern, const std::vector<Index>& row_places,
                   const std::vector<Index>& column_places, std::vector<Index>& origins) {
  Pattern kept;
  kept.reserve(pattern.size());
  for (Count k = 0; k < entry_count(pattern); ++k) {
    const Entry entry{row_places[pattern[k].row], column_places[pattern[k].column]};
    if (entry.row == kDropped || entry.column == kDropped) continue;
    kept.push_back(entry);
    origins.push_back(static_cast<Index>(k));
  }
  return kept;
}

void gather(const Vector& full, const std::vector<Index>& kept, Out part) {
  for (Index k = 0; k < part.size(); ++k) part[k] = full[kept[k]];
}

void scatter(In part, const std::vector<Index>& kept, Vector& full) {
  for (Index k = 0; k < part.size(); ++k) full[kept[k]] = part[k];
}

}  // namespace

bool ReducedModel::has_anything_to_drop(const Shape& shape) {
  return (shape.variables.lower.array() == shape.variables.upper.array()).any() ||
         (shape.rows.lower.array() == -kInfinity && shape.rows.upper.array() == kInfinity).any();
}

ReducedModel::ReducedModel(Model& inner)
    : inner_(inner), full_x_(inner.shape().variables.lower), full_y_(Vector::Zero(inner.shape().m)) {
  const Shape& full = inner.shape();
  KEEL_EXPECTS(full.auxiliaries == 0 && full_x_.size() == full.n);
  for (Index j = 0; j < full.n; ++j) {
    if (!full.variables.is_point(j)) variables_.push_back(j);
  }
  std::vector<bool> is_paired(full.m);
  for (const Entry& pair : full.pairs) is_paired[pair.row] = true;
  for (Index i = 0; i < full.m; ++i) {
    if (full.rows.is_free(i) && !is_paired[i]) continue;
    rows_.push_back(i);
    shape_.linear.push_back(full.linear[i]);
  }
  shape_.n = index_count(variables_);
  shape_.m = index_count(rows_);
  shape_.has_multipliers = full.has_multipliers;
  shape_.symmetric = full.symmetric;
  shape_.variables = {kept_variables(full.variables.lower), kept_variables(full.variables.upper)};
  shape_.rows = {kept_rows(full.rows.lower), kept_rows(full.rows.upper)};

  const std::vector<Index> variable_places = places_of(variables_, full.n);
  const std::vector<Index> row_places = places_of(rows_, full.m);
  shape_.jacobian = restricted(full.jacobian, row_places, variable_places, jacobian_entries_);
  for (const auto [i, j] : full.pairs) shape_.pairs.push_back({row_places[i], variable_places[j]});
  shape_.hessian = restricted(full.hessian, variable_places, variable_places, hessian_entries_);
  std::vector<Index> root_places(full.root_rows);
  std::iota(root_places.begin(), root_places.end(), 0);
  shape_.root = restricted(full.root, root_places, variable_places, root_entries_);
  shape_.root_rows = full.root_rows;
  full_.g.resize(full.n);
  full_.c.resize(full.m);
  full_.jacobian.resize(entry_count(full.jacobian));
}

const Vector& ReducedModel::expand(In x) {
  scatter(x, variables_, full_x_);
  return full_x_;
}

bool ReducedModel::gradient(In x, Out values) {
  if (!inner_.gradient(expand(x), full_.g)) return false;
  gather(full_.g, variables_, values);
  return true;
}

bool ReducedModel::constraints(In x, Out values) {
  if (!inner_.constraints(expand(x), full_.c)) return false;
  gather(full_.c, rows_, values);
  return true;
}

bool ReducedModel::jacobian(In x, Out values) {
  if (!inner_.jacobian(expand(x), full_.jacobian)) return false;
  gather(full_.jacobian, jacobian_entries_, values);
  return true;
}

bool ReducedModel::hessian(In x, double weight, In y, Hessian& out) {
  scatter(y, rows_, full_y_);
  if (!inner_.hessian(expand(x), weight, full_y_, full_hessian_)) return false;
  out.plus = full_hessian_.plus.size() > 0 ? Matrix(full_hessian_.plus(variables_, Eigen::indexing::all)) : Matrix();
  out.minus = full_hessian_.minus.size() > 0 ? Matrix(full_hessian_.minus(variables_, Eigen::indexing::all)) : Matrix();
  out.root = full_hessian_.root.size() > 0 ? Vector(full_hessian_.root(root_entries_)) : Vector();
  out.values.resize(entry_count(shape_.hessian));
  gather(full_hessian_.values, hessian_entries_, out.values);
  out.remainder = {};
  if (!full_hessian_.remainder.times) return true;
  out.remainder = {shape_.n, [this, full = std::move(full_hessian_.remainder)](In v, Out product) {
                     Vector full_v = Vector::Zero(full.size);
                     Vector full_product(full.size);
                     scatter(v, variables_, full_v);
                     const bool defined = full.times(full_v, full_product);
                     gather(full_product, variables_, product);
                     return defined;
                   }};
  return true;
}

void ReducedModel::restore(const Point& reduced, Point& full) const {
  full.x = full_x_;
  full.y.setZero(full_y_.size());
  scatter(reduced.x, variables_, full.x);
  scatter(reduced.y, rows_, full.y);
}

}  // namespace keel
