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
// Where terms cancel, the readers differ by rounding. It is taken for that if it is both a small share of a function's
// changes and too little to explain a doubt.
constexpr double kCancellation = 1e-3;
constexpr double kShareOfDoubt = 0.25;
constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

using Values = std::vector<double>;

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

  /// By function, of which the objective is the last: how far its change is from the integral of its slopes, by
  /// Simpson's rule, or 0 if that is negligible. Rounding, a kink or a sharp bend may be the cause too.
  Values doubts(Source reader) {
    const std::array slopes{slopes_at(0, reader), slopes_at(0.5, reader), slopes_at(1, reader)};
    Values integrals(rows_ + 1);
    Values allowed(rows_ + 1);
    for (std::size_t k = 0; k < entries_.rows.size(); ++k) {
      const int32_t j = entries_.columns[k];
      const double slope = (slopes[0][k] + 4 * slopes[1][k] + slopes[2][k]) / 6;
      integrals[entries_.rows[k]] += slope * step_[j];
      allowed[entries_.rows[k]] += std::abs(slope) * (kTolerance * std::abs(step_[j]) + kRounding * std::abs(x_[j]));
    }
    Values gaps(rows_ + 1);
    for (std::size_t i = 0; i <= rows_; ++i) {
      const double gap = std::abs(last_[i] - first_[i] - integrals[i]);
      gaps[i] = gap <= allowed[i] + kRounding * std::abs(first_[i]) ? 0 : gap;
    }
    return gaps;
  }

  /// Whether the readers differ on a function that is in doubt. Each is compared at the far end, since at a solution
  /// a gradient may be all rounding, or if it is undefined there at x.
  bool is_disputed(const Values& doubts) {
    if (std::ranges::all_of(doubts, [](double doubt) { return doubt == 0; })) return false;
    const std::vector<Dispute> far = disputes_at(1);
    const std::vector<Dispute> near = disputes_at(0);
    for (std::size_t i = 0; i <= rows_; ++i) {
      if (doubts[i] == 0) continue;
      const auto [gap, changes] = std::isnan(far[i].gap) ? near[i] : far[i];
      const bool is_rounding = gap <= kCancellation * changes && gap <= kShareOfDoubt * doubts[i];
      if (gap > kTolerance * changes && !is_rounding) return true;
    }
    return false;
  }

 private:
  /// Sums over a function's variables of what each changes along the line, without signs.
  struct Dispute {
    double gap = 0;  ///< Between the readers.
    double changes = 0;
  };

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

  std::vector<Dispute> disputes_at(double fraction) {
    const Values a = slopes_at(fraction, Source::second_order_reader);
    const Values b = slopes_at(fraction, Source::first_order_reader);
    std::vector<Dispute> disputes(rows_ + 1);
    for (std::size_t k = 0; k < a.size(); ++k) {
      const double step = step_[entries_.columns[k]];
      disputes[entries_.rows[k]].gap += std::abs((a[k] - b[k]) * step);
      disputes[entries_.rows[k]].changes += std::abs(a[k] * step);
    }
    return disputes;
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

}  // namespace

Source sound_source(NlEvaluator& model, std::vector<double> x) {
  const Source source = model.source();
  if (source == Source::differences) return source;
  Line line(model, std::move(x));
  if (!line.is_disputed(line.doubts(source))) return source;
  return line.is_disputed(line.doubts(Source::first_order_reader)) ? Source::differences : Source::first_order_reader;
}

}  // namespace keel::cli
