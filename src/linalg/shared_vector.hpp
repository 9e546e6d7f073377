#pragma once

#include <memory>
#include <new>
#include <utility>

#include "linalg/vector.hpp"

namespace keel {

/// A vector that copies share until one is changed. Bounds pass through many layers, mostly as they are.
class SharedVector : public Eigen::Map<const Vector> {
 public:
  SharedVector() : View(nullptr, 0) {}
  // NOLINTBEGIN(google-explicit-constructor): it stands in for a Vector.
  SharedVector(Vector&& values) : SharedVector() { adopt(std::make_shared<Vector>(std::move(values))); }
  template <typename Derived>
  SharedVector(const Eigen::DenseBase<Derived>& values) : SharedVector(Vector(values)) {}
  // NOLINTEND(google-explicit-constructor)
  SharedVector(const SharedVector&) = default;
  SharedVector& operator=(const SharedVector& other) {
    if (this != &other) adopt(other.values_);
    return *this;
  }
  ~SharedVector() = default;

  /// The entries, to write to. They are copied first if they are shared.
  Eigen::Map<Vector> edit() {
    if (values_.use_count() != 1) *this = Vector(*this);
    return {values_->data(), values_->size()};
  }

 private:
  using View = Eigen::Map<const Vector>;

  // Placement new is how Eigen's manual has a Map point elsewhere.
  void adopt(std::shared_ptr<Vector> values) {
    values_ = std::move(values);
    new (static_cast<View*>(this)) View(values_ ? values_->data() : nullptr, values_ ? values_->size() : 0);
  }

  std::shared_ptr<Vector> values_;
};

}  // namespace keel
