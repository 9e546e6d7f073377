#include "model/callback_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace keel {
namespace {

constexpr Count kMaxDenseEntries = 100'000'000;
constexpr std::array<std::string_view, 5> kCallbackNames{"objective", "gradient", "constraints", "Jacobian", "Hessian"};

void check_dense_fits(std::string_view matrix, Index rows, Index columns, std::string_view setter) {
  if (Count{rows} * columns <= kMaxDenseEntries) return;
  throw Stop(Stop::Cause::invalid_problem,
             concat("a dense ", rows, " by ", columns, " ", matrix, " is too large: give its pattern with ", setter));
}

Shape shape_of(const Problem& problem, bool wants_hessian) {
  const bool dense_hessian = wants_hessian && !problem.hessian_pattern;
  if (!problem.jacobian_pattern)
    check_dense_fits("Jacobian", problem.m, problem.n, "keel_problem_set_jacobian_pattern");
  if (dense_hessian) check_dense_fits("Hessian", problem.n, problem.n, "keel_problem_set_hessian_pattern");
  Shape shape;
  shape.n = problem.n;
  shape.m = problem.m;
  shape.jacobian = problem.jacobian_pattern ? *problem.jacobian_pattern : dense_pattern(problem.m, problem.n);
  if (wants_hessian) shape.hessian = dense_hessian ? dense_lower_pattern(problem.n) : *problem.hessian_pattern;
  shape.variables = problem.variables;
  shape.rows = problem.rows;
  shape.linear = problem.linear;
  return shape;
}

}  // namespace

CallbackModel::CallbackModel(const Problem& problem, bool wants_hessian, Budget& budget)
    : problem_(problem), budget_(budget), shape_(shape_of(problem, wants_hessian)), sense_(problem.maximize ? -1 : 1) {}

bool CallbackModel::objective(In x, double& value) {
  const Callbacks& f = problem_.objective;
  const bool defined = call(Callback::objective, f.values, f.data, x, Eigen::Map<Vector>(&value, 1), counts_.objective);
  if (problem_.maximize) value = -value;
  return defined;
}

bool CallbackModel::gradient(In x, Out values) {
  const Callbacks& f = problem_.objective;
  const bool defined = call(Callback::gradient, f.derivative, f.data, x, values, counts_.gradient);
  if (problem_.maximize) values = -values;
  return defined;
}

bool CallbackModel::constraints(In x, Out values) {
  const Callbacks& c = problem_.constraints;
  return call(Callback::constraints, c.values, c.data, x, values, counts_.constraints);
}

bool CallbackModel::jacobian(In x, Out values) {
  const Callbacks& c = problem_.constraints;
  return call(Callback::jacobian, c.derivative, c.data, x, values, counts_.jacobian);
}

bool CallbackModel::hessian(In x, double weight, In y, Hessian& out) {
  out.values.setZero(entry_count(shape_.hessian));
  if (shape_.hessian.empty()) return true;
  if (!y.allFinite() || !may_evaluate(x)) return false;
  const bool dense = !problem_.hessian_pattern;
  if (dense) dense_hessian_.setZero(shape_.n, shape_.n);
  ++counts_.hessian;
  const int code = problem_.hessian(x.data(), sense_ * weight, y.data(),
                                    dense ? dense_hessian_.data() : out.values.data(), problem_.hessian_data);
  if (dense) {
    std::transform(shape_.hessian.begin(), shape_.hessian.end(), out.values.data(),
                   [&](Entry entry) { return dense_hessian_(entry.row, entry.column); });
  }
  return accept(Callback::hessian, code, out.values);
}

// A function that the problem lacks, such as the objective of a feasibility problem, is zero.
bool CallbackModel::call(Callback which, EvalFunction function, void* data, In x, Out values, Count& calls) {
  values.setZero();
  if (function == nullptr || values.size() == 0) return true;
  if (!may_evaluate(x)) return false;
  ++calls;
  return accept(which, function(x.data(), values.data(), data), values);
}

// Methods stay within the bounds by themselves. This also keeps a step that overflowed from reaching the user.
bool CallbackModel::may_evaluate(In x) {
  budget_.check();
  return shape_.variables.contains(x) && std::isfinite(x.sum());
}

bool CallbackModel::accept(Callback which, int code, In values) {
  const std::string_view name = kCallbackNames.at(static_cast<std::size_t>(which));
  if (code < 0) throw Stop(Stop::Cause::interrupted, concat("the ", name, " callback asked to abort"));
  if (code != kEvalOk) {
    last_failure_ = concat("the ", name, " callback reported that it is undefined");
    return false;
  }
  if (std::isfinite(values.sum())) return true;
  for (Count k = 0; k < values.size(); ++k) {
    if (std::isfinite(values[k])) continue;
    last_failure_ =
        concat("the ", name, " callback gave ", std::isnan(values[k]) ? "NaN" : "an infinity", place_of(which, k));
    return false;
  }
  return true;
}

std::string CallbackModel::place_of(Callback which, Count entry) const {
  const Naming& naming = problem_.naming;
  const auto index = static_cast<Index>(entry);
  switch (which) {
    case Callback::objective:
      break;
    case Callback::gradient:
      return concat(" for ", naming.variable(index));
    case Callback::constraints:
      return concat(" for ", naming.row(index));
    case Callback::jacobian:
      return concat(" in entry ", entry + naming.base, ", for ", naming.row(shape_.jacobian[entry].row), " and ",
                    naming.variable(shape_.jacobian[entry].column));
    case Callback::hessian:
      return concat(" for ", naming.variable(shape_.hessian[entry].row), " and ",
                    naming.variable(shape_.hessian[entry].column));
  }
  return "";
}

}  // namespace keel
