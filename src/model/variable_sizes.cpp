#include "model/variable_sizes.hpp"

#include <algorithm>

namespace keel {
namespace {

constexpr int kWaves = 4;  // From sized variables through a function to others. Along longer chains errors multiply.
constexpr double kLeastReference = 1e-9;  // A row's smaller constant or term is mostly the rounding of some data.
constexpr int kDoubtPasses = 2;           // A size that is raised may show up its neighbours.
constexpr double kIdleStart = 1e-3;       // A value so far below the move that matters says nothing of a size.
constexpr double kMostSpread = 1e4;       // Between the moves that suggest one size.

double lower_median(std::vector<double>& values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// A size, and the range that the evidence allows. 0 while there is no evidence.
struct Estimate {
  double size = 0;
  double least = 0;
  double most = kInfinity;
};

/// Treats the rows, and the objective or each entry of F, alike: as functions with slopes and a reference size.
class Estimator {
 public:
  Estimator(const SizeEvidence& evidence, bool with_curvature)
      : evidence_(evidence),
        shape_(evidence.shape),
        pattern_(shape_.jacobian),
        slopes_(evidence.at.jacobian.cwiseAbs()),
        references_(shape_.m),
        estimates_(shape_.n) {
    for (Index i = 0; i < shape_.m; ++i) references_[i] = row_reference(i);
    if (!shape_.symmetric) {
      add_field();
    } else if (shape_.has_multipliers) {
      add_objective(with_curvature ? evidence.curvatures(1, Vector::Zero(shape_.m)) : Vector::Zero(shape_.n));
    }
    columns_ = group_by(pattern_, &Entry::column, shape_.n);
    for (Index j = 0; j < shape_.n; ++j) estimates_[j] = from_value(j);
    if (with_curvature && shape_.symmetric) measure_bends();
    spread();
    has_guessed_ = has_gaps();
    use_bounds();
    use_units_of_rows();
    for (int pass = 0; pass < kDoubtPasses; ++pass) doubt_idle_values();
  }

  [[nodiscard]] const std::vector<Estimate>& estimates() const { return estimates_; }
  [[nodiscard]] bool has_gaps() const {
    return std::ranges::any_of(estimates_, [](const Estimate& estimate) { return estimate.size == 0; });
  }
  /// Whether some size rests on neither a value nor a clear slope. Curvature would then say more.
  [[nodiscard]] bool has_guessed() const { return has_guessed_; }

 private:
  [[nodiscard]] bool is_given(Index j) const { return evidence_.given.size() > 0 && evidence_.given[j] > 0; }

  [[nodiscard]] double row_reference(Index i) const {
    const double c = evidence_.at.c[i];
    const double lower = shape_.rows.lower[i];
    const double upper = shape_.rows.upper[i];
    const double nearer = std::abs(c - lower) < std::abs(c - upper) ? lower : upper;
    return std::isfinite(nearer) ? std::max(std::abs(c - nearer), std::abs(nearer)) : 0;
  }

  void add_functions(const Pattern& pattern, In slopes, In references) {
    for (const auto [i, j] : pattern) pattern_.push_back({shape_.m + i, j});
    slopes_.conservativeResize(slopes_.size() + slopes.size());
    slopes_.tail(slopes.size()) = slopes.cwiseAbs();
    references_.conservativeResize(shape_.m + references.size());
    references_.tail(references.size()) = references.cwiseAbs();
  }

  void add_field() {
    if (evidence_.field_jacobian.size() > 0) add_functions(shape_.hessian, evidence_.field_jacobian, evidence_.at.g);
  }

  // The objective's value may hold any constant, so its reference is what a Newton step in one variable gains.
  void add_objective(const Vector& curvatures) {
    curvatures_ = curvatures.cwiseAbs();
    std::vector<double> gains;
    for (Index j = 0; j < shape_.n; ++j) {
      const double gain = evidence_.at.g[j] / curvatures_[j] * evidence_.at.g[j];
      if (std::isnormal(gain) && !shape_.variables.is_point(j)) gains.push_back(gain);
    }
    add_functions(dense_pattern(1, shape_.n), evidence_.at.g,
                  Vector::Constant(1, gains.empty() ? 0 : lower_median(gains)));
  }

  [[nodiscard]] double curvature(Count entry) const {
    return pattern_[entry].row == shape_.m && curvatures_.size() > 0 ? curvatures_[pattern_[entry].column] : 0;
  }

  [[nodiscard]] Estimate from_value(Index j) const {
    if (is_given(j)) return {evidence_.given[j]};
    if (shape_.variables.is_point(j)) return {1};
    const double size = std::min(std::abs(evidence_.x[j]), shape_.variables.width(j));
    return size > 0 ? Estimate{size, size, std::abs(evidence_.x[j])} : Estimate{};
  }

  /// For each function of variable j, the move that changes it by its reference.
  void list_moves(Index j) {
    moves_.clear();
    const double bend = bends_.size() > 0 ? bends_[j] : kInfinity;
    for (Count p = columns_.start[j]; p < columns_.start[j + 1]; ++p) {
      const Count k = columns_.members[p];
      const double reference = references_[pattern_[k].row];
      double move = reference / slopes_[k];
      if (curvature(k) > 0) move = std::min(move, std::sqrt(reference / curvature(k)));
      if (std::isnormal(move)) moves_.push_back(std::min({move, bend, shape_.variables.width(j)}));
    }
    if (moves_.empty() && std::isnormal(bend)) moves_.push_back(std::min(bend, shape_.variables.width(j)));
    if (moves_.empty() || is_plain_program()) return;
    // In the tails of a kernel most slopes are next to nothing, and would outvote the few that matter.
    const double longest = kMostSpread * std::ranges::min(moves_);
    std::erase_if(moves_, [longest](double move) { return move > longest; });
  }

  /// Its test gets stricter with a size that is too large. Any other test gets looser.
  [[nodiscard]] bool is_plain_program() const {
    return shape_.has_multipliers && shape_.symmetric && shape_.pairs.empty();
  }

  /// A bound below `least` only stands for 0, as one of 1e-17 that was computed does.
  void list_bounds(Index j, double least = 0) {
    if (shape_.variables.is_absent()) return;
    for (const double bound : {shape_.variables.lower[j], shape_.variables.upper[j]}) {
      if (std::isnormal(bound) && std::abs(bound) >= least) moves_.push_back(std::abs(bound));
    }
  }

  void update_references() {
    for (Count k = 0; k < entry_count(pattern_); ++k) {
      const auto [i, j] = pattern_[k];
      if (shape_.variables.is_point(j)) continue;
      const double size = estimates_[j].size;
      references_[i] = std::max(references_[i], std::max(slopes_[k], curvature(k) * size) * size);
    }
    auto of_rows = references_.head(shape_.m).array();
    of_rows = (of_rows < kLeastReference).select(0, of_rows);
  }

  void spread() {
    for (int wave = 0; wave < kWaves && has_gaps(); ++wave) {
      update_references();
      for (Index j = 0; j < shape_.n; ++j) {
        if (estimates_[j].size > 0) continue;
        list_moves(j);
        if (moves_.empty()) continue;
        const double most = std::ranges::max(moves_);
        list_bounds(j, kIdleStart * std::ranges::min(moves_));
        const double least = std::ranges::min(moves_);
        estimates_[j] = {lower_median(moves_), wave == 0 ? least : 0, wave == 0 ? most : kInfinity};
      }
    }
  }

  // A row's slope says little of a variable that enters it as a square, near 0.
  void measure_bends() {
    if (std::ranges::count(shape_.linear, false) == 0) return;
    update_references();
    const auto references = references_.head(shape_.m).array();
    bends_ = evidence_.curvatures(0, (references > 0).select(1 / references, 0)).cwiseAbs().cwiseSqrt().cwiseInverse();
  }

  // A wide bound may only mean "large".
  void use_bounds() {
    for (Index j = 0; j < shape_.n; ++j) {
      moves_.clear();
      if (estimates_[j].size == 0) list_bounds(j);
      if (!moves_.empty()) estimates_[j] = {lower_median(moves_), 0, std::ranges::max(moves_)};
    }
  }

  // Where everything is zero at the start, the last clue is that rows tend to have terms near 1.
  void use_units_of_rows() {
    const auto references = references_.head(shape_.m).array();
    update_references();
    if ((references > 0).all()) return;
    references_.head(shape_.m) = (references > 0).select(references, 1);
    spread();
  }

  // Such as a start of 1e-12 that only keeps a logarithm defined. The size is then the plausible one nearest to 1.
  void doubt_idle_values() {
    update_references();
    for (Index j = 0; j < shape_.n; ++j) {
      Estimate& estimate = estimates_[j];
      if (evidence_.x[j] == 0 || is_given(j) || shape_.variables.is_point(j)) continue;
      list_moves(j);
      if (moves_.empty()) continue;
      const double move = lower_median(moves_);
      estimate.most = std::max(estimate.most, move);
      if (estimate.size >= kIdleStart * move) continue;
      has_guessed_ = has_guessed_ || estimate.size < 1;
      estimate.size = std::clamp(1.0, estimate.size, move);
    }
  }

  const SizeEvidence& evidence_;
  const Shape& shape_;
  Pattern pattern_;
  Groups columns_;
  Vector slopes_;
  Vector curvatures_;  ///< Of the objective.
  Vector bends_;       ///< By variable: the move by which its curvature alone changes the rows by their references.
  Vector references_;
  std::vector<Estimate> estimates_;
  std::vector<double> moves_;
  bool has_guessed_ = false;
};

bool is_badly_scaled(const std::vector<Estimate>& estimates, Leeway leeway) {
  const auto beyond = std::ranges::count_if(estimates, [&](const Estimate& estimate) {
    return estimate.least > leeway.factor || estimate.most < 1 / leeway.factor;
  });
  return static_cast<double>(beyond) > leeway.share * static_cast<double>(estimates.size());
}

}  // namespace

VariableSizes find_variable_sizes(const SizeEvidence& evidence, Leeway leeway) {
  std::optional<Estimator> estimator(std::in_place, evidence, false);
  if (evidence.shape.has_multipliers && (estimator->has_guessed() || is_badly_scaled(estimator->estimates(), leeway)))
    estimator.emplace(evidence, true);
  Sizes sizes;
  const bool needed = is_badly_scaled(estimator->estimates(), leeway);
  for (Index j = 0; j < evidence.shape.n; ++j) {
    const double size = estimator->estimates()[j].size;
    if (size > 0) sizes.set_variable(j, size, evidence.shape.n);
  }
  // Tiny starts and constants often only stand for 0. Huge ones beside them leave no doubt.
  const auto any = [&](auto test) { return std::ranges::any_of(estimator->estimates(), test); };
  const bool has_huge = any([&](const Estimate& estimate) { return estimate.least > leeway.factor; });
  const bool has_tiny = any([&](const Estimate& estimate) { return estimate.most < 1 / leeway.factor; });
  return {std::move(sizes.variables), needed, needed ? !(has_huge && has_tiny) : has_huge || has_tiny};
}

}  // namespace keel
