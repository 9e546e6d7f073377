// Projection by conditional gradient, for a set that is known only by linear minimization.
#include <algorithm>
#include <vector>

#include "sets/convex_set.hpp"

namespace keel {
namespace {

constexpr int kMaxOracleCalls = 2000;
constexpr int kMaxLocalSteps = 200;
constexpr std::size_t kMaxAtoms = 300;

/// Keeps its point as a convex combination of the oracle's answers, from one projection to the next. Moving weight
/// between those (the blended pairwise variant) converges linearly on a polytope, where plain steps zigzag.
class OracleSet final : public ConvexSet {
 public:
  explicit OracleSet(PointMap linear_minimizer) : linear_minimizer_(std::move(linear_minimizer)) {}

  void project(Vector& y, const Inexactness& allowed) override {
    Vector vertex(y.size());
    if (atoms_.empty()) {
      linear_minimizer_(-y, vertex);
      z_ = vertex;
      atoms_.push_back({vertex, 1});
    }
    for (int call = 0; call < kMaxOracleCalls; ++call) {
      const Vector gradient = z_ - y;
      if (max_norm(gradient) <= 4 * kEpsilon * max_norm(y)) break;
      linear_minimizer_(gradient, vertex);
      const double gap = gradient.dot(z_ - vertex);
      const double rounding = 4 * kEpsilon * gradient.norm() * (z_.norm() + vertex.norm());
      if (gap <= std::max(rounding, allowed ? allowed(z_) : 0)) break;
      step_toward(vertex, gap);
      for (int step = 0; step < kMaxLocalSteps && shift_weight(y, gap / 4); ++step) {
      }
    }
    y = z_;
  }

 private:
  struct Atom {
    Vector point;
    double weight;
  };

  void step_toward(const Vector& vertex, double gap) {
    const double length = std::min(1.0, gap / (vertex - z_).squaredNorm());
    if (atoms_.size() >= kMaxAtoms) atoms_ = {{z_, 1}};
    for (Atom& atom : atoms_) atom.weight *= 1 - length;
    std::erase_if(atoms_, [](const Atom& atom) { return atom.weight <= 0; });
    const auto known =
        std::find_if(atoms_.begin(), atoms_.end(), [&](const Atom& atom) { return atom.point == vertex; });
    (known != atoms_.end() ? *known : atoms_.emplace_back(Atom{vertex, 0})).weight += length;
    z_ += length * (vertex - z_);
  }

  /// Moves weight from the worst atom to the best, if their slopes differ by more than `worthwhile`.
  bool shift_weight(const Vector& y, double worthwhile) {
    const Vector gradient = z_ - y;
    Vector slopes(atoms_.size());
    for (Index k = 0; k < slopes.size(); ++k) slopes[k] = gradient.dot(atoms_[k].point);
    Index best = 0;
    Index worst = 0;
    const double gap = slopes.maxCoeff(&worst) - slopes.minCoeff(&best);
    if (gap <= worthwhile) return false;
    const Vector direction = atoms_[best].point - atoms_[worst].point;
    const double length = std::min(atoms_[worst].weight, gap / direction.squaredNorm());
    z_ += length * direction;
    atoms_[best].weight += length;
    atoms_[worst].weight -= length;
    if (atoms_[worst].weight <= 0) atoms_.erase(atoms_.begin() + worst);
    return true;
  }

  PointMap linear_minimizer_;
  std::vector<Atom> atoms_;
  Vector z_;
};

}  // namespace

std::unique_ptr<ConvexSet> make_set_from_oracle(PointMap linear_minimizer) {
  return std::make_unique<OracleSet>(std::move(linear_minimizer));
}

}  // namespace keel
