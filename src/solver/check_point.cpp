#include "solver/check_point.hpp"

#include <array>

#include "model/sizes.hpp"

namespace keel {
namespace {

constexpr double kDistance = 0.01;  // From the start, as a share of a variable's size.
constexpr double kTrace = 1e-10;    // A start below this may only be there to keep off zero.
constexpr double kWidths = 100;     // So many times a narrow box still gives a step that fits into it.
constexpr double kFactor = 10;      // Between the sizes that are tried,
constexpr int kMaxTries = 16;       // of which there are so many in each direction.

// A move is judged by how it changes the functions, as a share of their values,
constexpr double kLarge = 0.5;
constexpr double kFaint = 1e-5;
constexpr double kLost = 1e-7;
constexpr double kOverNoise = 16;  // On the precision.
// and by how straight they are at its end: at these shares of it, successive changes may differ by kBend of their size.
constexpr std::array kNodes{1.0, 0.98, 0.96, 0.94};
constexpr double kBend = 0.15;

/// Tries moves of one variable at a time from one point.
class SizeSearch {
 public:
  SizeSearch(Model& model, const Intervals& bounds, Vector x, double precision)
      : model_(model),
        bounds_(bounds),
        x_(std::move(x)),
        shares_(probe_point({}, Vector::Zero(x_.size()), Vector::Ones(x_.size()), kDistance)),
        noise_(kOverNoise * precision) {}

  /// Where variable j is checked if it has this size.
  [[nodiscard]] double moved(Index j, double from, double size) const {
    const double move = shares_[j] * std::min(size, bounds_.width(j));
    const double to = from + move >= bounds_.lower[j] && from + move <= bounds_.upper[j] ? from + move : from - move;
    return std::isfinite(to) ? std::clamp(to, bounds_.lower[j], bounds_.upper[j]) : from;
  }

  /// Moves a variable whose size is settled, before any search, so that the functions have their usual values.
  void settle(Index j, double size) { x_[j] = moved(j, x_[j], size); }

  /// For a variable that starts at zero, or at a trace.
  double find(Index j) {
    const double first = std::min(1.0, bounds_.width(j));
    double size = first;
    for (int k = 0; k < kMaxTries; ++k, size /= kFactor) {
      const Move move = judge(j, size);
      if (move != Move::too_long) return k == 0 && move != Move::fitting ? enlarge(j, size, bounds_.width(j)) : size;
    }
    return first;
  }

  /// For a small start, which may be far below a size of up to 1.
  double confirm(Index j, double size) {
    const Move move = judge(j, size);
    return move == Move::faint || move == Move::idle ? enlarge(j, size, std::min(1.0, bounds_.width(j))) : size;
  }

 private:
  enum class Move { idle, faint, fitting, too_long };

  /// Leaves the size as it is if no larger one has any effect.
  double enlarge(Index j, double size, double limit) {
    double best = size;
    for (int k = 0; k < kMaxTries && size < limit; ++k) {
      size = std::min(kFactor * size, limit);
      const Move move = judge(j, size);
      if (move == Move::too_long) break;
      if (move != Move::idle) best = size;
      if (move == Move::fitting) break;
    }
    return best;
  }

  Move judge(Index j, double size) {
    if (values_.size() == 0 && !evaluate(x_, values_)) values_.setZero();  // Zero tells nothing of their size.
    std::array<Vector, kNodes.size()> there;
    Vector x = x_;
    for (std::size_t k = 0; k < kNodes.size(); ++k) {
      x[j] = std::lerp(x_[j], moved(j, x_[j], size), kNodes.at(k));
      if (!evaluate(x, there.at(k))) return Move::too_long;
    }
    for (std::size_t k = 0; k + 2 < kNodes.size(); ++k) {
      const Vector a = there.at(k) - there.at(k + 1);
      const Vector b = there.at(k + 1) - there.at(k + 2);
      const Vector allowed = kBend * a.cwiseAbs().cwiseMax(b.cwiseAbs()) + noise_ * there.at(k).cwiseAbs();
      if (((a - b).array().abs() > allowed.array()).any()) return Move::too_long;
    }
    return judge_change(there.front());
  }

  [[nodiscard]] Move judge_change(const Vector& there) const {
    bool changes = false;
    double least = kInfinity;
    double most = 0;
    for (Index i = 0; i < there.size(); ++i) {
      const double change = std::abs(there[i] - values_[i]);
      if (change <= noise_ * std::abs(values_[i])) continue;
      changes = true;
      if (values_[i] == 0) continue;
      least = std::min(least, change / std::abs(values_[i]));
      most = std::max(most, change / std::abs(values_[i]));
    }
    if (most == 0) return changes ? Move::fitting : Move::idle;
    if (least > kLarge) return Move::too_long;
    return most < std::max(kFaint, kFactor * noise_) || least < kLost ? Move::faint : Move::fitting;
  }

  /// The objective, the rows and a variational problem's F.
  bool evaluate(In x, Vector& values) {
    const Shape& shape = model_.shape();
    values.resize(1 + shape.m + (shape.symmetric ? 0 : shape.n));
    return model_.objective(x, values[0]) && model_.constraints(x, values.segment(1, shape.m)) &&
           (shape.symmetric || model_.gradient(x, values.tail(shape.n)));
  }

  Model& model_;
  const Intervals& bounds_;
  Vector x_;
  Vector shares_;  ///< Of its size, by which each variable is moved.
  double noise_;
  Vector values_;  ///< At x_. Empty until they are needed.
};

}  // namespace

CheckPoint find_check_point(Model& model, const Intervals& bounds, const Vector& start, const Vector& given_sizes,
                            double precision) {
  const Index n = model.shape().n;
  const Vector x = bounds.clamp(start.size() > 0 ? start : Vector::Zero(n));
  const Vector given = given_sizes.size() > 0 ? given_sizes : Vector::Zero(n);
  const auto is_trace = given.array() == 0 && x.array().abs() < kTrace;
  const Vector known = is_trace.select(0, given.cwiseMax(x.cwiseAbs()));
  SizeSearch search(model, bounds, bounds.clamp(Vector(is_trace.select(0, x))), precision);
  for (Index j = 0; j < n; ++j) search.settle(j, known[j]);
  CheckPoint point{x, Vector::Zero(n)};
  for (Index j = 0; j < n; ++j) {
    if (bounds.is_point(j)) continue;
    const bool is_sure = given[j] > 0 || known[j] >= 1;
    const double size = is_sure ? known[j] : known[j] > 0 ? search.confirm(j, known[j]) : search.find(j);
    point.x[j] = search.moved(j, x[j], size);
    point.reaches[j] = std::min(size, kWidths * bounds.width(j));
  }
  return point;
}

}  // namespace keel
