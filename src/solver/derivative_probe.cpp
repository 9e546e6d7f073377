#include "solver/derivative_probe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "solver/derivative_claim.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

// Distances are multiples of the direction, whose entries are about as large as their variables.
constexpr double kOffset = 1e-3;    // From x, where a kink may lie, and where many a wrong term happens to vanish.
constexpr double kLongStep = 2e-2;  // Long enough to show the trend of values that have few digits.
constexpr double kStepRatio = 4;    // Between one step and the next.
constexpr double kHalfWidth = 2;    // No node is this many steps from its center.

// The nodes have no common measure, so that neither rounded values nor a short wave fall on a straight line.
constexpr std::array kNodes{-1.9318516526, -0.8660254038, 0.0, 1.1370583149, 1.7724538509};
constexpr std::size_t kCenter = 2;

constexpr double kErrorMargin = 8;        // On the error that the differences themselves show.
constexpr double kRoundingMargin = 4;     // On the error that the precision implies.
constexpr double kBendMargin = 16;        // On how a given entry bends, of which the nodes are only a sample.
constexpr double kWorthFollowing = 1e-7;  // A gap in a row, relative to the sum of its entries.
constexpr double kWorthNaming = 1e-3;     // A gap in an entry, relative to the entry.
constexpr double kAgreement = 0.25;       // How far the gaps of two steps may differ, relative to the gap.
constexpr double kWorstPrecision = 1e-5;  // What is assumed of values that do not change at all.

constexpr int kMaxDirections = 3;            // The later ones are for where the first leaves the model's domain.
constexpr std::size_t kMaxRowsFollowed = 3;  // Of those that disagree.
constexpr Count kLongRow = 32;               // A row with more entries would make the groups of columns too many,
constexpr std::size_t kMaxLongRows = 16;     // so this many of them are each tried alone.

using Indices = std::vector<Index>;
using Subset = std::span<const Index>;

Indices all_below(Index count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// The member that contributes most to a sum, by bisection. `sum_over` gives a subset's part, or nothing if undefined.
template <typename Sum>
std::optional<Index> find_culprit(Subset members, double total, Sum sum_over) {
  while (members.size() > 1) {
    const Subset half = members.first(members.size() / 2);
    const std::optional<double> part = sum_over(half);
    if (!part) return std::nullopt;
    const bool is_within = std::abs(*part) >= std::abs(total - *part);
    members = is_within ? half : members.subspan(half.size());
    total = is_within ? *part : total - *part;
  }
  return members.front();
}

/// Points within the bounds along a direction from x that is special in no way.
class Ray {
 public:
  Ray(const Intervals& bounds, In x, In sizes, int seed) : bounds_(bounds), x_(bounds.clamp(x)), direction_(x.size()) {
    Noise noise(seed);
    for (Index j = 0; j < x.size(); ++j) {
      const double draw = noise.next();
      const double reach = std::max(std::abs(x_[j]), sizes[j]);
      const double above = bounds.is_absent() ? reach : std::min(reach, bounds.upper[j] - x_[j]);
      const double below = bounds.is_absent() ? reach : std::min(reach, x_[j] - bounds.lower[j]);
      const bool rises = above == below ? draw > 0 : above > below;
      direction_[j] = (rises ? above : -below) * (1 + std::abs(draw)) / 2;
    }
  }

  [[nodiscard]] const Vector& direction() const { return direction_; }
  /// The direction, with zero for the other variables.
  [[nodiscard]] Vector direction(Subset variables) const {
    Vector part = Vector::Zero(x_.size());
    for (const Index j : variables) part[j] = direction_[j];
    return part;
  }
  /// Where differences with this step are taken, so far out that all their nodes are beyond x.
  [[nodiscard]] Vector center(double step) const { return moved(x_, kOffset + kHalfWidth * step, direction_); }
  [[nodiscard]] Vector moved(In from, double distance, In along) const {
    return bounds_.clamp(from + distance * along);
  }

 private:
  const Intervals& bounds_;
  Vector x_;
  Vector direction_;
};

/// Each row's derivative along a direction.
struct Slopes {
  Vector value;
  Vector error;  ///< A generous bound.
};

/// One entry of a matrix.
struct Reading {
  double given = 0;
  double differenced = 0;
  double doubt = 0;      ///< A gap that proves nothing.
  bool is_flat = false;  ///< All the values were equal.

  [[nodiscard]] double gap() const { return differenced - given; }
  [[nodiscard]] bool disagrees() const { return std::abs(gap()) > doubt; }
};

struct Finding {
  Entry entry;
  bool is_listed;
  Reading reading;
};

/// A claim at the center of one step length.
class Comparison {
 public:
  Comparison(const Claim& claim, const Ray& ray, double step, double precision)
      : claim_(claim),
        ray_(ray),
        step_(step),
        precision_(precision),
        center_(ray.center(step)),
        values_(claim.rows),
        given_(Vector::Zero(entry_count(claim.pattern))),
        is_defined_(claim.function(center_, values_) && (!claim.derivative || claim.derivative(center_, given_))),
        terms_(values_.cwiseAbs()) {
    // A row is rounded as its terms are, even where they cancel.
    add_product(claim.pattern, given_.cwiseAbs(), center_.cwiseAbs(), terms_);
  }

  [[nodiscard]] bool is_defined() const { return is_defined_; }

  /// The slope of the parabola through the middle three nodes. The cubics that add the outer nodes, twice as far away,
  /// show its error: noise, curvature and a kink all make their third differences large.
  [[nodiscard]] std::optional<Slopes> differences(In along) const {
    if (!is_defined_) return std::nullopt;
    Matrix table(claim_.rows, kNodes.size());
    table.col(kCenter) = values_;
    for (std::size_t k = 0; k < kNodes.size(); ++k) {
      if (k != kCenter && !claim_.function(node(k, along), table.col(k))) return std::nullopt;
    }
    // Column k becomes the divided difference of this order that starts at node k.
    const auto divide = [&](std::size_t order) {
      for (std::size_t k = 0; k + order < kNodes.size(); ++k)
        table.col(k) = (table.col(k + 1) - table.col(k)) / (kNodes.at(k + order) - kNodes.at(k));
    };
    divide(1);
    Vector slope = table.col(kCenter - 1);
    divide(2);
    slope -= kNodes[kCenter - 1] * table.col(kCenter - 1);
    divide(3);
    const Vector third = table.leftCols(2).cwiseAbs().rowwise().sum();
    return Slopes{slope / step_, (kErrorMargin * third + kRoundingMargin * precision_ * terms_) / step_};
  }

  /// The differenced slopes less the given ones.
  [[nodiscard]] std::optional<Slopes> gaps(In along) const {
    std::optional<Slopes> slopes = differences(along);
    if (!slopes) return std::nullopt;
    add_product(claim_.pattern, given_, -along, slopes->value);
    add_product(claim_.pattern, given_.cwiseAbs(), kWorthFollowing * along.cwiseAbs(), slopes->error);
    return slopes;
  }

  /// A right derivative that is straight over the nodes equals the difference. So the doubt also counts how the given
  /// entry bends, which shows a kink, or a wave that is shorter than the step.
  [[nodiscard]] std::optional<Reading> read(Entry entry) const {
    const Vector along = ray_.direction({&entry.column, 1});
    const double length = along[entry.column];
    const std::optional<Slopes> slopes = length == 0 ? std::nullopt : differences(along);
    if (!slopes) return std::nullopt;
    Reading reading{value_of(entry, given_), slopes->value[entry.row] / length};
    reading.is_flat = reading.differenced == 0;
    const std::optional<double> bend = bend_of(entry, along);
    if (!bend) return std::nullopt;
    reading.doubt = kBendMargin * *bend + slopes->error[entry.row] / std::abs(length) +
                    kWorthNaming * std::max(std::abs(reading.given), std::abs(reading.differenced));
    if (reading.is_flat && step_ >= kLongStep)
      reading.doubt += kWorstPrecision * std::abs(values_[entry.row] / (step_ * length));
    return reading;
  }

 private:
  [[nodiscard]] Vector node(std::size_t k, In along) const { return ray_.moved(center_, kNodes.at(k) * step_, along); }

  /// How far the given entry strays from its chord.
  [[nodiscard]] std::optional<double> bend_of(Entry entry, In along) const {
    std::array<double, kNodes.size()> given{};
    Vector nearby(given_.size());
    for (std::size_t k = 0; claim_.derivative && k < kNodes.size(); ++k) {
      if (k != kCenter && !claim_.derivative(node(k, along), nearby)) return std::nullopt;
      given.at(k) = value_of(entry, k == kCenter ? given_ : nearby);
    }
    double bend = 0;
    for (std::size_t k = 0; k < kNodes.size(); ++k) {
      const double fraction = (kNodes.at(k) - kNodes.front()) / (kNodes.back() - kNodes.front());
      bend = std::max(bend, std::abs(given.at(k) - std::lerp(given.front(), given.back(), fraction)));
    }
    return bend;
  }

  [[nodiscard]] double value_of(Entry entry, const Vector& values) const {
    double sum = 0;
    for (Count k = 0; k < values.size(); ++k) sum += claim_.pattern[k] == entry ? values[k] : 0;
    return sum;
  }

  const Claim& claim_;
  const Ray& ray_;
  double step_;
  double precision_;
  Vector center_;
  Vector values_;
  Vector given_;
  bool is_defined_;
  Vector terms_;
};

/// The rows whose gaps exceed their errors, the clearest first.
Indices worst_rows(const Slopes& gaps) {
  Indices rows = all_below(index_count(gaps.value));
  std::erase_if(rows, [&](Index i) { return !(std::abs(gaps.value[i]) > gaps.error[i]); });
  const auto doubt = [&](Index i) { return std::pair(gaps.error[i] / std::abs(gaps.value[i]), i); };
  std::sort(rows.begin(), rows.end(), [&](Index a, Index b) { return doubt(a) < doubt(b); });
  rows.resize(std::min(rows.size(), kMaxRowsFollowed));
  return rows;
}

/// Groups in which no two columns share a row.
std::vector<Indices> group_columns(const Pattern& pattern, Index rows, Index columns) {
  const Groups by_row = group_by(pattern, &Entry::row, rows);
  const Groups by_column = group_by(pattern, &Entry::column, columns);
  std::vector<Indices> groups;
  Indices group_of(columns);
  Indices closed_to(columns, -1);  // By group: the latest column that it cannot take.
  for (Index j = 0; j < columns; ++j) {
    for (Count p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
      const Index i = pattern[by_column.members[p]].row;
      for (Count q = by_row.start[i]; q < by_row.start[i + 1]; ++q) {
        if (const Index other = pattern[by_row.members[q]].column; other < j) closed_to[group_of[other]] = j;
      }
    }
    while (closed_to[group_of[j]] == j) ++group_of[j];
    if (group_of[j] == index_count(groups)) groups.emplace_back();
    groups[group_of[j]].push_back(j);
  }
  return groups;
}

/// Searches the claims of one model along one ray.
class Probe {
 public:
  Probe(CallbackModel& model, const Naming& naming, const Ray& ray, double precision, double sense)
      : model_(model),
        roles_(model.roles()),
        shape_(model.shape()),
        naming_(naming),
        ray_(ray),
        precision_(std::max(precision, kEpsilon)),
        step_(std::min(std::cbrt(precision_), kLongStep / kStepRatio)),
        sense_(sense) {}

  /// Differences of wrong first derivatives say nothing about second ones, so those come last.
  std::optional<std::string> run() {
    std::optional<std::string> text;
    if (roles_.objective.is_given() && roles_.gradient.is_given()) text = check_gradient();
    if (!text && shape_.m > 0) text = check_jacobian();
    if (text || shape_.hessian.empty()) return text;
    if (roles_.gradient.is_given()) text = check_objective_hessian();
    if (!text && shape_.m > 0 && roles_.jacobian.is_given() && roles_.needs_hessian_callback)
      text = check_row_hessians();
    return text;
  }

  /// Whether some claim could not be compared, because the model is undefined along the ray.
  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

 private:
  std::optional<std::string> check_gradient() {
    const std::optional<Finding> found = search(gradient_claim(model_, sense_));
    if (!found) return std::nullopt;
    return describe(concat("the gradient's entry for ", naming_.variable(found->entry.column)), *found);
  }

  std::optional<std::string> check_jacobian() { return check("the Jacobian's entry", jacobian_claim(model_, naming_)); }

  std::optional<std::string> check_objective_hessian() {
    return check(shape_.symmetric ? "the entry of the objective's Hessian" : "the entry of the Jacobian of F",
                 hessian_claim(model_, naming_, sense_, Vector::Zero(shape_.m)));
  }

  /// Finds an entry in a sum of the rows, and then the row.
  std::optional<std::string> check_row_hessians() {
    const Vector weights = even_weights();
    const std::optional<Finding> in_sum = search(hessian_claim(model_, naming_, 0, weights));
    if (!in_sum) return std::nullopt;
    const Entry entry = in_sum->entry;
    const auto gap_of = [&](Subset rows) -> std::optional<double> {
      Vector y = Vector::Zero(shape_.m);
      for (const Index i : rows) y[i] = weights[i];
      const Claim part = hessian_claim(model_, naming_, 0, y);
      const std::optional<Slopes> gaps = compare(part, step_).gaps(ray_.direction({&entry.column, 1}));
      return gaps ? std::optional(gaps->value[entry.row] / ray_.direction()[entry.column]) : std::nullopt;
    };
    const std::optional<Index> row = find_culprit(all_below(shape_.m), in_sum->reading.gap(), gap_of);
    if (!row) return std::nullopt;
    const Claim alone = hessian_claim(model_, naming_, 0, Vector::Unit(shape_.m, *row));
    const std::optional<Finding> found = confirm(alone, entry);
    if (!found) return std::nullopt;
    return describe(concat("the entry of the Hessian of ", naming_.row(*row), place_of(entry, alone)), *found);
  }

  /// Weights under which no row hides another through its units.
  Vector even_weights() {
    Vector jacobian(entry_count(shape_.jacobian));
    Vector change = Vector::Zero(shape_.m);
    if (model_.jacobian(ray_.center(step_), jacobian))
      add_product(shape_.jacobian, jacobian.cwiseAbs(), ray_.direction().cwiseAbs(), change);
    Vector weights(shape_.m);
    Noise noise;
    for (Index i = 0; i < shape_.m; ++i)
      weights[i] = (1 + noise.next() / 2) / (std::isnormal(change[i]) ? change[i] : 1);
    return weights;
  }

  std::optional<std::string> check(std::string_view what, const Claim& claim) {
    const std::optional<Finding> found = search(claim);
    if (!found) return std::nullopt;
    return describe(concat(what, place_of(found->entry, claim)), *found);
  }

  [[nodiscard]] std::string place_of(Entry entry, const Claim& claim) const {
    return concat(" for ", claim.row_name(entry.row), " and ", naming_.variable(entry.column));
  }

  // Adding zero keeps a negative zero from the text.
  static std::string describe(std::string_view entry, const Finding& found) {
    return concat(
        entry, " is ",
        found.is_listed ? concat("given as ", scientific(found.reading.given + 0.0, 4)) : "missing from the pattern",
        ", but differences give ", scientific(found.reading.differenced + 0.0, 4));
  }

  [[nodiscard]] Comparison compare(const Claim& claim, double step) const { return {claim, ray_, step, precision_}; }

  std::optional<Finding> search(const Claim& claim) {
    return claim.derivative ? search_values(claim) : search_pattern(claim);
  }

  std::optional<Finding> search_values(const Claim& claim) {
    const Comparison at = compare(claim, step_);
    const std::optional<Slopes> gaps = at.gaps(ray_.direction());
    if (!gaps) return give_up();
    for (const Index row : worst_rows(*gaps)) {
      if (auto found = follow(claim, at, row, all_below(shape_.n), gaps->value[row])) return found;
    }
    return std::nullopt;
  }

  /// A row must not change with the variables that its pattern leaves out.
  std::optional<Finding> search_pattern(const Claim& claim) {
    Pattern entries = merge_repeats(claim.pattern, claim.rows, shape_.n).pattern;
    if (entry_count(entries) == Count{claim.rows} * shape_.n) return std::nullopt;
    const Comparison at = compare(claim, step_);
    std::vector<Count> lengths(claim.rows);
    for (const Entry& entry : entries) ++lengths[entry.row];
    const auto is_short = [&](Index i) { return lengths[i] <= kLongRow && lengths[i] < shape_.n; };
    std::erase_if(entries, [&](Entry entry) { return !is_short(entry.row); });
    std::optional<Slopes> gaps = gaps_beyond_pattern(at, entries, claim.rows);
    if (!gaps) return give_up();

    Indices suspects;
    for (Index i = 0; i < claim.rows; ++i) {
      if (is_short(i)) continue;
      gaps->value[i] = 0;
      if (lengths[i] < shape_.n && suspects.size() < kMaxLongRows) suspects.push_back(i);
    }
    const Indices worst = worst_rows(*gaps);
    suspects.insert(suspects.begin(), worst.begin(), worst.end());
    for (const Index row : suspects) {
      const Indices unlisted = unlisted_in(claim.pattern, row);
      const std::optional<Slopes> slopes = at.differences(ray_.direction(unlisted));
      if (!slopes || !(std::abs(slopes->value[row]) > slopes->error[row])) continue;
      if (auto found = follow(claim, at, row, unlisted, slopes->value[row])) return found;
    }
    return std::nullopt;
  }

  /// Differences the pattern's entries by groups of columns, as a solve does, and returns what they leave unexplained
  /// in another direction.
  [[nodiscard]] std::optional<Slopes> gaps_beyond_pattern(const Comparison& at, const Pattern& entries,
                                                          Index rows) const {
    Vector weights(shape_.n);
    Noise noise(kMaxDirections);
    for (double& weight : weights) weight = noise.next();
    std::optional<Slopes> gaps = at.differences(weights.cwiseProduct(ray_.direction()));
    if (!gaps) return std::nullopt;
    const Groups by_column = group_by(entries, &Entry::column, shape_.n);
    for (const Indices& group : group_columns(entries, rows, shape_.n)) {
      const std::optional<Slopes> slopes = at.differences(ray_.direction(group));
      if (!slopes) return std::nullopt;
      for (const Index j : group) {
        for (Count p = by_column.start[j]; p < by_column.start[j + 1]; ++p) {
          const Index i = entries[by_column.members[p]].row;
          gaps->value[i] -= weights[j] * slopes->value[i];
          gaps->error[i] += std::abs(weights[j]) * (slopes->error[i] + kWorthFollowing * std::abs(slopes->value[i]));
        }
      }
    }
    return gaps;
  }

  [[nodiscard]] Indices unlisted_in(const Pattern& pattern, Index row) const {
    std::vector<bool> listed(shape_.n);
    for (const Entry& entry : pattern) {
      if (entry.row == row) listed[entry.column] = true;
    }
    Indices variables = all_below(shape_.n);
    std::erase_if(variables, [&](Index j) { return listed[j]; });
    return variables;
  }

  /// Narrows a row's gap over these variables down to one entry.
  [[nodiscard]] std::optional<Finding> follow(const Claim& claim, const Comparison& at, Index row, Subset variables,
                                              double gap) const {
    const std::optional<Index> column = find_culprit(variables, gap, [&](Subset part) {
      const std::optional<Slopes> gaps = at.gaps(ray_.direction(part));
      return gaps ? std::optional(gaps->value[row]) : std::nullopt;
    });
    return column ? confirm(claim, {row, *column}) : std::nullopt;
  }

  /// An entry is wrong if two steps show the same gap, and no longer one sides with the given value. Those see past
  /// noise that was not declared, which may look like a steep slope, or like none.
  [[nodiscard]] std::optional<Finding> confirm(const Claim& claim, Entry entry) const {
    const std::optional<Reading> first = compare(claim, step_).read(entry);
    if (!first || !first->disagrees()) return std::nullopt;
    double step = kStepRatio * step_;
    std::optional<Reading> longer = compare(claim, step).read(entry);
    if (!longer || !longer->disagrees() || !is_same_fault(*first, *longer)) return std::nullopt;
    while (longer && step < kLongStep) {
      step = std::min(kStepRatio * step, kLongStep);
      longer = compare(claim, step).read(entry);
      if (longer && std::abs(longer->gap()) < kAgreement * std::abs(first->gap())) return std::nullopt;
    }
    if (first->is_flat && !(longer && longer->disagrees())) return std::nullopt;
    const bool is_listed = std::find(claim.pattern.begin(), claim.pattern.end(), entry) != claim.pattern.end();
    return Finding{entry, is_listed, *first};
  }

  /// Two steps have different centers, so a term that vanishes at x has a gap that grows with the distance from it.
  [[nodiscard]] bool is_same_fault(const Reading& near, const Reading& far) const {
    const double distances = (kOffset + kHalfWidth * kStepRatio * step_) / (kOffset + kHalfWidth * step_);
    const double growth = far.gap() / near.gap();
    return growth >= 1 - kAgreement && growth <= distances * (1 + kAgreement);
  }

  std::nullopt_t give_up() {
    was_cut_short_ = true;
    return std::nullopt;
  }

  CallbackModel& model_;
  const Roles& roles_;
  const Shape& shape_;
  const Naming& naming_;
  const Ray& ray_;
  double precision_;
  double step_;
  double sense_;
  bool was_cut_short_ = false;
};

}  // namespace

std::optional<std::string> find_wrong_derivative(CallbackModel& callbacks, const Naming& naming, In x, In sizes,
                                                 double precision, double sense) {
  try {
    for (int seed = 0; seed < kMaxDirections; ++seed) {
      const Ray ray(callbacks.shape().variables, x, sizes, seed);
      Probe probe(callbacks, naming, ray, precision, sense);
      std::optional<std::string> text = probe.run();
      if (text || !probe.was_cut_short()) return text;
    }
  } catch (const Stop& stop) {
    if (stop.cause() != Stop::Cause::time_limit && stop.cause() != Stop::Cause::evaluation_limit) throw;
  }
  return std::nullopt;
}

}  // namespace keel
