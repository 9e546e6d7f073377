// A Program as the methods see it, for tests of the library's insides.
#pragma once

#include "model/model.hpp"
#include "support/session.hpp"

/// Takes the program's objective, its bounds, and its rows as c(x) = 0.
class FormulaModel final : public keel::Model {
 public:
  explicit FormulaModel(Program program) : program_(std::move(program)) {
    const keel::Index n = shape_.n = keel::index_count(program_.start);
    const keel::Index m = shape_.m = keel::index_count(rows(constants(program_.start.data(), n)));
    for (keel::Index j = 0; j < n; ++j) {
      for (keel::Index i = j; i < n; ++i) shape_.hessian.push_back({i, j});
    }
    shape_.jacobian = keel::dense_pattern(m, n);
    shape_.variables = {vector_of(program_.lower, -keel::kInfinity), vector_of(program_.upper, keel::kInfinity)};
    shape_.rows = {keel::Vector::Zero(m), keel::Vector::Zero(m)};
    shape_.linear.assign(m, false);
  }

  [[nodiscard]] keel::Vector start() const { return vector_of(program_.start, 0); }
  [[nodiscard]] const keel::Shape& shape() const override { return shape_; }

  bool objective(keel::In x, double& value) override {
    value = program_.objective(constants(x.data(), shape_.n)).value;
    return std::isfinite(value);
  }

  bool gradient(keel::In x, keel::Out values) override {
    const Jet f = program_.objective(variables(x.data(), shape_.n));
    for (keel::Index j = 0; j < shape_.n; ++j) values[j] = f.slope(j);
    return values.allFinite();
  }

  bool constraints(keel::In x, keel::Out values) override {
    const Jets c = rows(constants(x.data(), shape_.n));
    for (keel::Index i = 0; i < shape_.m; ++i) values[i] = c[i].value;
    return values.allFinite();
  }

  bool jacobian(keel::In x, keel::Out values) override {
    const Jets c = rows(variables(x.data(), shape_.n));
    double* value = values.data();
    for (const auto [i, j] : shape_.jacobian) *value++ = c[i].slope(j);
    return values.allFinite();
  }

  bool hessian(keel::In x, double weight, keel::In y, keel::Hessian& out) override {
    const Jets at = variables(x.data(), shape_.n);
    const Jets c = rows(at);
    Jet sum = weight * program_.objective(at);
    for (keel::Index i = 0; i < shape_.m; ++i) sum = sum + y[i] * c[i];
    out.values.resize(keel::entry_count(shape_.hessian));
    double* value = out.values.data();
    for (const auto [i, j] : shape_.hessian) *value++ = sum.curvature(i, j);
    return out.values.allFinite();
  }

 private:
  [[nodiscard]] Jets rows(const Jets& x) const { return program_.rows ? program_.rows(x) : Jets(); }

  /// The API's infinity is finite, and a model's is not.
  [[nodiscard]] keel::Vector vector_of(const Values& given, double otherwise) const {
    if (given.empty()) return keel::Vector::Constant(shape_.n, otherwise);
    const Eigen::Map<const Eigen::ArrayXd> values(given.data(), shape_.n);
    return (values.abs() < kInf).select(values, values * keel::kInfinity);
  }

  Program program_;
  keel::Shape shape_;
};
