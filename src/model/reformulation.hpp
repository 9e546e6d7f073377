#pragma once

#include <optional>

#include "model/reduced_model.hpp"
#include "model/scaled_model.hpp"

namespace keel {

/// A model as methods want it, reduced and then scaled, with the way there and back. A layer that would change nothing
/// is left out.
class Reformulation {
 public:
  /// `sizes` are those of `original`.
  Reformulation(Model& original, Sizes sizes, bool reduces = true) : model_(&original) {
    if (reduces && ReducedModel::has_anything_to_drop(original.shape())) {
      model_ = &reduced_.emplace(original);
      sizes.rows = reduced_->kept_rows(sizes.rows);
      if (sizes.variables.size() > 0) sizes.variables = reduced_->kept_variables(sizes.variables);
      if (sizes.field.size() > 0) sizes.field = reduced_->kept_variables(sizes.field);
    }
    if (!sizes.are_ones()) model_ = &scaled_.emplace(*model_, std::move(sizes));
  }

  [[nodiscard]] Model& model() const { return *model_; }

  [[nodiscard]] Point convert(Point point) const {
    if (reduced_)
      point = {reduced_->kept_variables(point.x), reduced_->kept_rows(point.y), reduced_->kept_variables(point.z)};
    if (scaled_) scaled_->scale(point);
    return point;
  }

  /// Values, or tolerances, of the original rows.
  [[nodiscard]] Vector convert_rows(Vector values) const {
    if (reduced_) values = reduced_->kept_rows(values);
    if (scaled_) values.array() /= scaled_->sizes().rows.array();
    return values;
  }

  /// Entries of the original gradient, or their errors.
  [[nodiscard]] Vector convert_slopes(Vector values) const {
    if (reduced_) values = reduced_->kept_variables(values);
    for (Index j = 0; scaled_ && j < values.size(); ++j) values[j] /= scaled_->sizes().slope(j);
    return values;
  }

  /// Sets x and y. The bound multipliers follow from them.
  void restore(const Point& converted, Point& original) const {
    Point& unscaled = reduced_ ? unscaled_ : original;
    unscaled.x = converted.x;
    unscaled.y = converted.y;
    if (scaled_) scaled_->unscale(unscaled);
    if (reduced_) reduced_->restore(unscaled, original);
  }

 private:
  std::optional<ReducedModel> reduced_;
  std::optional<ScaledModel> scaled_;
  Model* model_;
  mutable Point unscaled_;
};

}  // namespace keel
