#include "solver/claim_comparison.hpp"

#include <algorithm>
#include <array>

namespace keel {
namespace {

// The nodes have no common measure, so that neither rounded values nor a short wave fall on a straight line.
constexpr std::array kNodes{-1.9318516526, -0.8660254038, 0.0, 1.1370583149, 1.7724538509};
constexpr std::size_t kCenter = 2;

constexpr double kErrorMargin = 8;        // On the error that the differences themselves show.
constexpr double kRoundingMargin = 4;     // On the error that the precision implies.
constexpr double kBendMargin = 16;        // On how a given entry bends, of which the nodes are only a sample.
constexpr double kWorthNaming = 1e-3;     // A gap in an entry, relative to the entry.
constexpr double kWorstPrecision = 1e-5;  // What is assumed of values that do not change at all.

}  // namespace

Comparison::Comparison(const Claim& claim, const Ray& ray, double step, double precision)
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

// The slope of the parabola through the middle three nodes. The cubics that add the outer nodes, twice as far away,
// show its error: noise, curvature and a kink all make their third differences large.
std::optional<Slopes> Comparison::differences(In along) const {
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

std::optional<Slopes> Comparison::gaps(In along) const {
  std::optional<Slopes> slopes = differences(along);
  if (!slopes) return std::nullopt;
  add_product(claim_.pattern, given_, -along, slopes->value);
  add_product(claim_.pattern, given_.cwiseAbs(), kWorthFollowing * along.cwiseAbs(), slopes->error);
  return slopes;
}

// A right derivative that is straight over the nodes equals the difference. So the doubt also counts how the given
// entry bends, which shows a kink, or a wave that is shorter than the step.
std::optional<ClaimReading> Comparison::read(Entry entry) const {
  const Vector along = ray_.direction({&entry.column, 1});
  const double length = along[entry.column];
  const std::optional<Slopes> slopes = length == 0 ? std::nullopt : differences(along);
  if (!slopes) return std::nullopt;
  ClaimReading reading{value_of(entry, given_), slopes->value[entry.row] / length};
  reading.is_flat = reading.differenced == 0;
  const std::optional<double> bend = bend_of(entry, along);
  if (!bend) return std::nullopt;
  reading.doubt = kBendMargin * *bend + slopes->error[entry.row] / std::abs(length) +
                  kWorthNaming * std::max(std::abs(reading.given), std::abs(reading.differenced));
  if (reading.is_flat && step_ >= kLongStep)
    reading.doubt += kWorstPrecision * std::abs(values_[entry.row] / (step_ * length));
  return reading;
}

Vector Comparison::node(std::size_t k, In along) const { return ray_.moved(center_, kNodes.at(k) * step_, along); }

// How far the given entry strays from its chord.
std::optional<double> Comparison::bend_of(Entry entry, In along) const {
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

double Comparison::value_of(Entry entry, const Vector& values) const {
  double sum = 0;
  for (Count k = 0; k < values.size(); ++k) sum += claim_.pattern[k] == entry ? values[k] : 0;
  return sum;
}

}  // namespace keel
