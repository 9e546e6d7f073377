// What the driver asks of a method: steps, the point reached, and figures to report.
#pragma once

#include <array>
#include <initializer_list>
#include <string_view>

#include "linalg/analysis.hpp"
#include "model/budget.hpp"
#include "model/model.hpp"

namespace keel {

/// How a step ended. A method never says "solved": the driver decides that, for all of them alike.
enum class Outcome {
  moved,
  stalled,     ///< It can make no further progress.
  infeasible,  ///< Its point is a local minimizer of the violation, which is not zero.
};

/// How wrong the model's values may be near the iterate, beyond their rounding.
struct ValueNoise {
  double objective = 0;
  double violation = 0;  ///< The Euclidean norm over the rows.
  double gradient = 0;   ///< The largest over the entries of the Lagrangian's.
  double residuals = 0;  ///< The Euclidean norm over a fit's, with their rounding, which cancellation makes large.
};

/// The user's tolerance in the units of the model that the method sees, so that it knows how far to aim.
struct Accuracy {
  double optimality = 0;
  Vector rows;
  ValueNoise noise;  ///< The driver keeps it up to date.
  /// The share of its tolerance by which an inequality may be widened, so that rows that pin each other down have an
  /// interior.
  double widening = 0.25;

  [[nodiscard]] Vector allowance() const { return widening * rows; }
  /// For rows of the form c = 0. Half the tolerance is left for the slacks' allowance and for rounding.
  [[nodiscard]] bool is_feasible(In c) const { return (c.array().abs() <= rows.array() / 2).all(); }
  [[nodiscard]] double tightest_row() const { return rows.size() > 0 ? rows.minCoeff() : kInfinity; }
};

/// What every method of one solve shares.
struct Task {
  Model& model;
  const Accuracy& accuracy;
  AnalysisCache& analyses;
  Budget& budget;

  /// For a reformulation with the same rows.
  [[nodiscard]] Task with(Model& other) const { return {other, accuracy, analyses, budget}; }
};

struct Start {
  Point point;        ///< The model is defined there.
  bool warm = false;  ///< Whether its multipliers are worth keeping.
};

/// A number about the latest step, for the log and for keel_solver_get_real.
struct Figure {
  std::string_view name;
  std::string_view heading;  ///< In the log, at most 8 letters.
  double value = 0;
  bool is_count = false;
};

/// A few figures, kept without allocating.
class Figures {
 public:
  Figures() = default;
  Figures(std::initializer_list<Figure> figures) {  // NOLINT(google-explicit-constructor)
    for (const Figure& figure : figures) add(figure);
  }

  void add(const Figure& figure) { figures_.at(count_++) = figure; }
  [[nodiscard]] const Figure* begin() const { return figures_.data(); }
  [[nodiscard]] const Figure* end() const { return figures_.data() + count_; }

 private:
  std::array<Figure, 8> figures_;
  std::size_t count_ = 0;
};

struct StepReport {
  std::string_view method = "";  ///< A string literal, as is `kind`.
  std::string_view kind = "";
  Figures figures;
  /// The share of the step that backtracking left, for a method whose steps rest on a model of the curvature.
  double backtracking = 1;
  /// The multiplications in one factorization, if the step's matrix had to be made convex. Otherwise 0.
  double nonconvex_cost = 0;
  bool was_jammed = false;  ///< Whether the bounds cut the step very short at an infeasible point.
};

class Method {
 public:
  Method() = default;
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;
  virtual ~Method() = default;

  virtual Outcome step() = 0;
  [[nodiscard]] virtual const Point& point() const = 0;
  [[nodiscard]] virtual StepReport report() const = 0;
};

/// A point whose size or objective passes this, in the scaled model, is on its way to infinity.
inline constexpr double kDiverged = 1e20;

}  // namespace keel
