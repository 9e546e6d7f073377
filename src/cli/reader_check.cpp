#include "reader_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <random>

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

constexpr double kStep = 1e-4;       // Of a variable's value, or of 1 if that is zero.
constexpr double kTolerance = 1e-7;  // Of the changes that the variables make in a function, without their signs.
constexpr double kRounding = 16 * std::numeric_limits<double>::epsilon();  // Of a function's terms.
constexpr std::array kCloseBy{0.9993, 0.9981};                             // Shares of the line.
constexpr double kScatterMargin = 10;
constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

using Values = std::vector<double>;
using Flags = std::vector<bool>;  ///< By function: the rows, and then the objective.

/// A model's functions on a short line from x. Whatever is undefined there is NaN.
class Line {
 public:
  Line(NlEvaluator& model, Values x) : model_(model), x_(std::move(x)), step_(x_.size()) {
    const ASL* asl = model.library();
    std::minstd_rand draws;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same line in every run.
    for (std::size_t j = 0; j < x_.size(); ++j) {
      x_[j] = std::min(std::max(x_[j], LUv[2 * j]), LUv[2 * j + 1]);
      const double share = 0.5 + 0.5 * static_cast<double>(draws()) / std::minstd_rand::max();
      const double length = kStep * (x_[j] != 0 ? std::abs(x_[j]) : 1);
      const double below = x_[j] - LUv[2 * j];
      const double above = LUv[2 * j + 1] - x_[j];
      step_[j] = share * (above >= below ? std::min(length, above / 2) : -std::min(length, below / 2));
    }
    rows_ = n_con;
    entries_ = model.jacobian_entries();
    jacobian_size_ = entries_.rows.size();
    for (int j = 0; has_variable_objective(asl) && j < n_var; ++j) {
      entries_.rows.push_back(n_con);
      entries_.columns.push_back(j);
    }
    first_ = values_at(0);
    last_ = values_at(1);
  }

  /// The functions whose change is not the integral of their slopes, by Simpson's rule. Rounding, a kink, a sharp bend
  /// or an undefined point may be the cause as well as a wrong derivative.
  Flags doubts(Source reader) {
    const std::array slopes{slopes_at(0, reader), slopes_at(0.5, reader), slopes_at(1, reader)};
    Values integrals(rows_ + 1);
    Values allowed(rows_ + 1);
    for (std::size_t k = 0; k < entries_.rows.size(); ++k) {
      const int32_t j = entries_.columns[k];
      const double slope = (slopes[0][k] + 4 * slopes[1][k] + slopes[2][k]) / 6;
      integrals[entries_.rows[k]] += slope * step_[j];
      allowed[entries_.rows[k]] += std::abs(slope) * (kTolerance * std::abs(step_[j]) + kRounding * std::abs(x_[j]));
    }
    Flags doubted(rows_ + 1);
    for (std::size_t i = 0; i <= rows_; ++i)
      doubted[i] = !(std::abs(last_[i] - first_[i] - integrals[i]) <= allowed[i] + kRounding * std::abs(first_[i]));
    return doubted;
  }

  /// The functions whose derivatives differ between the readers. Each is compared at the far end, since at a solution
  /// a gradient may be all rounding, or else at x.
  Flags disputes() {
    const Values far = excess_of_gaps(1);
    const bool is_defined = std::ranges::none_of(far, [](double excess) { return std::isnan(excess); });
    const Values near = is_defined ? far : excess_of_gaps(0);
    Flags disputed(rows_ + 1);
    for (std::size_t i = 0; i <= rows_; ++i) disputed[i] = (std::isnan(far[i]) ? near[i] : far[i]) > 0;
    return disputed;
  }

 private:
  [[nodiscard]] Values point(double fraction) const {
    Values x = x_;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] += fraction * step_[j];
    return x;
  }

  Values values_at(double fraction) {
    const Values x = point(fraction);
    Values values(rows_ + 1);
    if (rows_ > 0) model_.rows(x.data(), values.data());
    if (has_objective() && !model_.objective(x.data(), &values.back())) values.back() = kUndefined;
    return values;
  }

  /// By entry.
  Values slopes_at(double fraction, Source reader) {
    const Values x = point(fraction);
    Values slopes(entries_.rows.size());
    double* gradient = slopes.data() + jacobian_size_;
    if (jacobian_size_ > 0) model_.jacobian(x.data(), slopes.data(), reader);
    if (has_objective() && !model_.gradient(x.data(), gradient, reader)) std::fill_n(gradient, x.size(), kUndefined);
    return slopes;
  }

  /// By function: how much more the readers differ than the tolerance allows. Where terms cancel, their rounding
  /// differs too, but unlike a fault it is not the same at points close by.
  Values excess_of_gaps(double fraction) {
    const Values slopes = slopes_at(fraction, Source::second_order_reader);
    const Values gaps = gaps_at(fraction);
    Values scatter(gaps.size());
    for (const double share : kCloseBy) {
      const Values others = gaps_at(share * fraction);
      for (std::size_t k = 0; k < gaps.size(); ++k) scatter[k] += std::abs(others[k] - gaps[k]);
    }
    Values excess(rows_ + 1);
    for (std::size_t k = 0; k < gaps.size(); ++k) {
      const double steady = std::fdim(std::abs(gaps[k]), kScatterMargin * scatter[k]);
      excess[entries_.rows[k]] += (steady - kTolerance * std::abs(slopes[k])) * std::abs(step_[entries_.columns[k]]);
    }
    return excess;
  }

  Values gaps_at(double fraction) {
    Values gaps = slopes_at(fraction, Source::second_order_reader);
    const Values others = slopes_at(fraction, Source::first_order_reader);
    for (std::size_t k = 0; k < gaps.size(); ++k) gaps[k] -= others[k];
    return gaps;
  }

  [[nodiscard]] bool has_objective() const { return entries_.rows.size() > jacobian_size_; }

  NlEvaluator& model_;
  Values x_;
  Values step_;
  std::size_t rows_ = 0;
  Entries entries_;  ///< The Jacobian's, and then the gradient's.
  std::size_t jacobian_size_ = 0;
  Values first_;
  Values last_;
};

bool overlap(const Flags& a, const Flags& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] && b[i]) return true;
  }
  return false;
}

}  // namespace

Source sound_source(NlEvaluator& model, std::vector<double> x) {
  const Source source = model.source();
  if (source == Source::differences) return source;
  Line line(model, std::move(x));
  const Flags doubted = line.doubts(source);
  if (std::find(doubted.begin(), doubted.end(), true) == doubted.end()) return source;
  const Flags disputed = line.disputes();
  if (!overlap(doubted, disputed)) return source;
  return overlap(line.doubts(Source::first_order_reader), disputed) ? Source::differences : Source::first_order_reader;
}

}  // namespace keel::cli
