#include "solver/sensitivity_system.hpp"

#include "support/noise.hpp"

namespace keel {
namespace {

constexpr double kDamping = 1e-10;
constexpr double kRowRegularization = 1e-9;
constexpr int kMostFactorizations = 6;
constexpr int kMostRefinements = 50;
constexpr double kSlowRefinement = 0.9;  // A step that leaves this share of the residual is the last.
constexpr int kInverseIterations = 4;
constexpr double kClearOfErrors = 10;

}  // namespace

SensitivitySystem::SensitivitySystem(const SensitivityMatrix& matrix, const LinearSetup& setup)
    : matrix_(matrix), unknowns_(matrix.size(), kOutside), equations_(unknowns_) {
  number();
  if (structure_.n + structure_.m == 0) return;
  factor(setup);
  find_undetermined();
}

void SensitivitySystem::number() {
  Index count = 0;
  for (Index k = 0; k < matrix_.size(); ++k) {
    if (!matrix_.is_unknown(k)) continue;
    unknowns_[k] = count++;
    if (k < matrix_.n || !matrix_.symmetric) structure_.n = count;
  }
  for (Index k = 0; k < matrix_.size(); ++k) {
    if (matrix_.is_equation(k)) equations_[k] = matrix_.symmetric ? unknowns_[k] : count++;
  }
  structure_.m = count - structure_.n;
}

void SensitivitySystem::factor(const LinearSetup& setup) {
  std::vector<double> upper_left;
  std::vector<double> lower_left;
  Pattern of_rows;
  for (Count k = 0; k < matrix_.values.size(); ++k) {
    const Index i = equations_[matrix_.pattern[k].row];
    const Index j = unknowns_[matrix_.pattern[k].column];
    if (j == kOutside || i < j) continue;
    const bool is_row = i >= structure_.n;
    is_row ? of_rows.push_back({i - structure_.n, j}) : structure_.hessian.push_back({i, j});
    (is_row ? lower_left : upper_left).push_back(matrix_.values[k]);
  }
  structure_.jacobian = std::move(of_rows);
  const Hessian hessian{Eigen::Map<const Vector>(upper_left.data(), std::ssize(upper_left))};
  const Eigen::Map<const Vector> jacobian(lower_left.data(), std::ssize(lower_left));

  analyses_.set_up(setup);
  KktSystem& kkt = kkt_.emplace(structure_, analyses_);
  for (int attempt = 1;; ++attempt) {
    kkt.factor(hessian, Vector::Constant(structure_.n, kDamping), jacobian,
               matrix_.symmetric ? kRowRegularization : kDamping);
    Vector probe = scattered_variables();
    if (apply(probe, unknowns_, unknowns_) || attempt == kMostFactorizations || !kkt.tighten_pivoting()) return;
  }
}

bool SensitivitySystem::apply(Vector& b, const Places& from, const Places& to) {
  Vector packed = Vector::Zero(structure_.n + structure_.m);
  for (Index k = 0; k < b.size(); ++k) {
    if (from[k] != kOutside) packed[from[k]] = b[k];
  }
  const bool accurate = !kkt_ || kkt_->solve(packed);
  for (Index k = 0; k < b.size(); ++k) b[k] = to[k] != kOutside ? packed[to[k]] : 0;
  return accurate;
}

Vector SensitivitySystem::scattered_variables() const {
  Noise noise;
  Vector v = Vector::Zero(matrix_.size());
  for (Index j = 0; j < matrix_.n; ++j) {
    if (unknowns_[j] != kOutside) v[j] = noise.next();
  }
  return v;
}

// Inverse iteration in the variables alone, so that multipliers which are not unique do not count. The factors' leading
// block is the inverse of the reduced Hessian, or else that of (A'A + d^2 I) / d.
void SensitivitySystem::find_undetermined() {
  Vector v = scattered_variables();
  double growth = v.norm();
  for (int iteration = 0; iteration < kInverseIterations && growth > 0; ++iteration) {
    v /= growth;
    apply(v, unknowns_, unknowns_);
    v.tail(matrix_.m).setZero();
    growth = v.norm();
  }
  if (growth == 0) return;
  v = v.cwiseAbs() / growth;
  double error = matrix_.accuracy;
  for (Count k = 0; k < matrix_.errors.size(); ++k)
    error += matrix_.errors[k] * v[matrix_.pattern[k].row] * v[matrix_.pattern[k].column];
  const double least = matrix_.symmetric ? 1 / growth : std::sqrt(kDamping / growth);
  if (least > kClearOfErrors * error) return;
  Index j = 0;
  v.maxCoeff(&j);
  undetermined_ = j;
}

SensitivitySystem::Solution SensitivitySystem::solve(const Vector& b, bool transposed) {
  const Places& from = transposed ? unknowns_ : equations_;
  const Places& to = transposed ? equations_ : unknowns_;
  const auto with_residual = [&](Vector values) {
    Vector residual = b - matrix_.times(values, transposed);
    for (Index k = 0; k < b.size(); ++k) {
      if (from[k] == kOutside) residual[k] = 0;
    }
    return Solution{std::move(values), std::move(residual)};
  };
  Solution best = with_residual(Vector::Zero(b.size()));
  for (int refinement = 0; refinement < kMostRefinements; ++refinement) {
    Vector step = best.residual;
    apply(step, from, to);
    Solution next = with_residual(best.values + step);
    const double before = best.residual.norm();
    const double after = next.residual.norm();
    // Where dependent rows disagree by their errors, each further step would only add to their multipliers. The first
    // is kept in any case, since its residual shows which rows disagree.
    const bool gains = after < kSlowRefinement * before;
    if (gains || (refinement == 0 && std::isfinite(after))) best = std::move(next);
    if (!gains) break;
  }
  return best;
}

}  // namespace keel
