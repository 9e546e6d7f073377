#include "linalg/front.hpp"

#include <cblas.h>

#include <algorithm>
#include <cmath>

#include "support/vectorized.hpp"

namespace keel {
namespace {

constexpr Index kPanelWidth = 48;
constexpr Index kUpdateWidth = 96;
constexpr Index kLanes = 4;
// Choosing among the candidates costs no fill, so there the test is far stricter than the caller's threshold.
constexpr double kCandidateThreshold = 0.01;

/// target[i] -= factor source[i] for rows first..end, and for up to three above, which lie in the unused triangle.
inline void subtract_multiple(double* target, double factor, const double* source, Index first, Index end) {
  using Lanes = double __attribute__((vector_size(kLanes * sizeof(double)), aligned(sizeof(double)), may_alias));
  for (Index i = first & -kLanes; i < end; i += kLanes) {
    *reinterpret_cast<Lanes*>(target + i) -= factor * *reinterpret_cast<const Lanes*>(source + i);
  }
}

bool is_stable_single(double pivot, double among_candidates, double overall, double threshold) {
  return std::abs(pivot) >= kCandidateThreshold * among_candidates && std::abs(pivot) > threshold * overall;
}

}  // namespace

void Front::reset(Index candidates) {
  size_ = index_count(rows_);
  stride_ = (size_ + kLanes - 1) & -kLanes;
  candidates_ = candidates;
  panel_start_ = done_ = 0;
  const std::size_t stride = stride_;
  if (values_.size() < stride * stride) {
    values_.clear();
    values_.resize(stride * stride);
    panel_.resize(stride * (kPanelWidth + 2));
  }
  if (is_small()) {
    std::fill_n(values_.begin(), stride * size_, 0.0);
  } else {
    for (Index j = 0; j < size_; ++j) std::fill(column(j) + j, column(j) + size_, 0.0);
  }
}

// The common case in a small front, in place: takes leading candidates for as long as they are stable on their own.
KEEL_VECTORIZED void Front::take_easy_singles(double threshold, Pivots& pivots) {
  for (; done_ < candidates_; panel_start_ = ++done_) {
    double* l = column(done_);
    double among_candidates = 0;
    double others = 0;
    for (Index i = done_ + 1; i < candidates_; ++i) among_candidates = std::max(among_candidates, std::abs(l[i]));
    for (Index i = candidates_; i < size_; ++i) others = std::max(others, std::abs(l[i]));
    const double pivot = l[done_];
    if (std::abs(pivot) <= kZeroPivot || !is_stable_single(pivot, among_candidates, others, threshold)) return;
    const double inverse = 1 / pivot;
    for (Index j = done_ + 1; j < size_; ++j) {
      if (l[j] != 0) subtract_multiple(column(j), l[j] * inverse, l, j, size_);
    }
    for (Index i = done_ + 1; i < size_; ++i) l[i] *= inverse;
    pivots.add(pivot, inverse);
  }
}

KEEL_VECTORIZED void Front::flush_panel() {
  const Index width = done_ - panel_start_;
  if (is_small()) {
    for (Index p = 0; p < width; ++p) {
      const double* scaled = &panel_[Count{p} * stride_];
      for (Index j = done_; j < size_; ++j) {
        if (scaled[j] != 0) subtract_multiple(column(j), scaled[j], column(panel_start_ + p), j, size_);
      }
    }
  } else {
    for (Index j = done_; j < size_ && width > 0; j += kUpdateWidth) {
      cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, size_ - j, std::min(kUpdateWidth, size_ - j), width, -1,
                  column(panel_start_) + j, stride_, &panel_[j], stride_, 1, column(j) + j, stride_);
    }
  }
  panel_start_ = done_;
}

Index Front::eliminate(const PivotRule& rule, Pivots& pivots) {
  const auto [threshold, may_delay, forced] = rule;
  // A rejected candidate moves to the back. Each pivot changes the rest, so they get another try after any progress.
  for (Index before = -1; before < done_ && done_ < candidates_;) {
    before = done_;
    for (Index untried_end = candidates_; done_ < untried_end;) {
      if (is_small()) {
        flush_panel();
        take_easy_singles(threshold, pivots);
        if (done_ >= untried_end) break;
      }
      if (!try_pivot(threshold, pivots)) swap(done_, --untried_end);
    }
  }
  while (candidates_ - done_ > may_delay) {
    if (!try_pivot(threshold, pivots)) force_pivot(forced, pivots);
  }
  flush_panel();
  return done_;
}

// A pivot keeps its sign, so that no negative curvature is hidden. An exact zero is a variable's, as rows have -s.
void Front::force_pivot(double least_share, Pivots& pivots) {
  double& pivot = trial(0)[done_];
  const double least = least_share * maxima(trial(0), done_, done_).overall;
  if (std::abs(pivot) < least) pivot = pivot < 0 ? -least : least;
  take_single(pivots);
}

bool Front::try_pivot(double threshold, Pivots& pivots) {
  if (done_ - panel_start_ >= (is_small() ? 1 : kPanelWidth)) flush_panel();
  load_column(done_, trial(0));
  const Maxima largest = maxima(trial(0), done_, done_);
  if (largest.overall <= kZeroPivot ||
      is_stable_single(trial(0)[done_], largest.among_candidates, largest.overall, threshold)) {
    take_single(pivots);
    return true;
  }
  return largest.among_candidates > kZeroPivot && try_pair(largest.partner, threshold, pivots);
}

// Tries the partner alone, then together with the leading candidate, whose column is in trial(0).
bool Front::try_pair(Index partner, double threshold, Pivots& pivots) {
  load_column(partner, trial(1));
  const double a = std::abs(trial(0)[done_]);
  const double b = std::abs(trial(0)[partner]);
  const double c = std::abs(trial(1)[partner]);
  const Maxima second = maxima(trial(1), done_, partner);
  if (is_stable_single(c, std::max(b, second.among_candidates), second.overall, threshold)) {
    std::copy(trial(1) + done_, trial(1) + size_, trial(0) + done_);
    swap(done_, partner);
    take_single(pivots);
    return true;
  }
  const Maxima first = maxima(trial(0), done_, partner);
  const double determinant = std::abs(trial(0)[done_] * trial(1)[partner] - b * b);
  const auto growth = [&](double Maxima::*part) {
    return std::max(c * first.*part + b * second.*part, b * first.*part + a * second.*part);
  };
  if (!(determinant > 0.1 * b * b && determinant > threshold * growth(&Maxima::overall))) return false;
  if (determinant < kCandidateThreshold * growth(&Maxima::among_candidates)) return false;
  swap(done_ + 1, partner);
  take_pair(pivots);
  return true;
}

void Front::take_single(Pivots& pivots) {
  const double* scaled = trial(0);
  const double pivot = scaled[done_];
  const double inverse = std::abs(pivot) > kZeroPivot ? 1 / pivot : 0;
  double* l = column(done_);
  for (Index i = done_ + 1; i < size_; ++i) l[i] = scaled[i] * inverse;
  pivots.add(pivot, inverse);
  ++done_;
}

void Front::take_pair(Pivots& pivots) {
  const double* first = trial(0);
  const double* second = trial(1);
  const double a = first[done_];
  const double b = first[done_ + 1];
  const double c = second[done_ + 1];
  const double scale = 1 / (a * c - b * b);
  double* l1 = column(done_);
  double* l2 = column(done_ + 1);
  l1[done_ + 1] = 0;
  for (Index i = done_ + 2; i < size_; ++i) {
    l1[i] = (c * first[i] - b * second[i]) * scale;
    l2[i] = (a * second[i] - b * first[i]) * scale;
  }
  pivots.inertia.count(a, b, c);
  pivots.diagonal.insert(pivots.diagonal.end(), {c * scale, a * scale});
  pivots.subdiagonal.insert(pivots.subdiagonal.end(), {-b * scale, 0.0});
  done_ += 2;
}

// Rows done_.. of column j of the Schur complement, with the panel's pending update applied.
void Front::load_column(Index j, double* out) {
  for (Index i = done_; i < j; ++i) out[i] = column(i)[j];
  std::copy(column(j) + j, column(j) + size_, out + j);
  const Index width = done_ - panel_start_;
  const Index height = size_ - done_;
  if (width == 0) return;
  cblas_dgemv(CblasColMajor, CblasNoTrans, height, width, -1, column(panel_start_) + done_, stride_, &panel_[j],
              stride_, 1, out + done_, 1);
}

Front::Maxima Front::maxima(const double* entries, Index skipped, Index also_skipped) const {
  Maxima result;
  for (Index i = done_; i < candidates_; ++i) {
    if (std::abs(entries[i]) > result.among_candidates && i != skipped && i != also_skipped) {
      result.among_candidates = std::abs(entries[i]);
      result.partner = i;
    }
  }
  result.overall = result.among_candidates;
  result.overall =
      std::max(result.overall, max_norm(Eigen::Map<const Vector>(entries + candidates_, size_ - candidates_)));
  return result;
}

// Exchanges rows and columns a <= b, in the panel and the trial columns too.
void Front::swap(Index a, Index b) {
  if (a == b) return;
  std::swap(rows_[a], rows_[b]);
  for (Index j = 0; j < a; ++j) std::swap(column(j)[a], column(j)[b]);
  std::swap(column(a)[a], column(b)[b]);
  for (Index i = a + 1; i < b; ++i) std::swap(column(a)[i], column(i)[b]);
  std::swap_ranges(column(a) + b + 1, column(a) + size_, column(b) + b + 1);
  for (Count p = 0; p < done_ - panel_start_ + 2; ++p) std::swap(panel_[p * stride_ + a], panel_[p * stride_ + b]);
}

}  // namespace keel
