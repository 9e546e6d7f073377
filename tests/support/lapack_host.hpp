// A host's linear solver for small problems, on LAPACK. It records whether Keel keeps its side of keel.h.
#pragma once

#include <keel/keel.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <list>
#include <utility>
#include <vector>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" void dsytrf_(const char*, const int*, double*, const int*, int*, double*, const int*, int*, std::size_t);
extern "C" void dsytrs_(const char*, const int*, const int*, const double*, const int*, const int*, double*, const int*,
                        int*, std::size_t);
// NOLINTEND(readability-identifier-naming)

class LapackHost {
 public:
  enum class Task { analyse, factor, solve };

  keel_error serve(keel_solver* solver) {
    return keel_solver_set_linear_solver(solver, analyse, factor, solve, release, this);
  }
  [[nodiscard]] std::size_t alive() const { return systems_.size(); }

  /// Called first in each task, which fails if its code is not 0.
  std::function<int(Task, const char** reason)> before;
  /// Called last, to falsify what is reported.
  std::function<void(int32_t& negative, int32_t& zero)> after_factor;
  std::function<void(double& first)> after_solve;

  int analyses = 0;
  int factorizations = 0;
  int solves = 0;
  int singular = 0;
  int broken_promises = 0;
  int32_t most_columns = 0;
  std::size_t most_alive = 0;
  double highest_threshold = 0;

 private:
  struct System {
    int order = 0;
    std::vector<std::size_t> places;
    std::vector<double> matrix;
    std::vector<int> pivots;
    bool is_regular = false;
  };

  void expect(bool promise) { broken_promises += promise ? 0 : 1; }
  int begin(Task task, const char** reason) const { return before ? before(task, reason) : 0; }

  System& known(void* system) {
    expect(std::ranges::any_of(systems_, [&](const System& each) { return &each == system; }));
    return *static_cast<System*>(system);
  }

  static int analyse(int32_t order, int64_t count, const int32_t* rows, const int32_t* columns, void** system,
                     const char** reason, void* data) {
    auto& self = *static_cast<LapackHost*>(data);
    if (const int code = self.begin(Task::analyse, reason)) return code;
    System made;
    made.order = order;
    int32_t diagonal = 0;
    for (int64_t k = 0; k < count; ++k) {
      self.expect(columns[k] >= 0 && rows[k] >= columns[k] && rows[k] < order);
      self.expect(k == 0 || std::pair(columns[k - 1], rows[k - 1]) < std::pair(columns[k], rows[k]));
      diagonal += rows[k] == columns[k] ? 1 : 0;
      made.places.push_back(rows[k] + static_cast<std::size_t>(order) * columns[k]);
    }
    self.expect(order >= 1 && diagonal == order);
    *system = &self.systems_.emplace_back(std::move(made));
    self.most_alive = std::max(self.most_alive, self.alive());
    ++self.analyses;
    return 0;
  }

  static int factor(void* system, const double* values, double pivot_threshold, int32_t* negative, int32_t* zero,
                    const char** reason, void* data) {
    auto& self = *static_cast<LapackHost*>(data);
    auto& [n, places, a, pivots, is_regular] = self.known(system);
    is_regular = false;
    if (const int code = self.begin(Task::factor, reason)) return code;
    a.assign(static_cast<std::size_t>(n) * n, 0);
    pivots.resize(n);
    for (const std::size_t place : places) self.expect(std::isfinite(a[place] = *values++));
    std::vector<double> work(n);
    int info = 0;
    dsytrf_("L", &n, a.data(), &n, pivots.data(), work.data(), &n, &info, 1);
    *negative = *zero = 0;
    for (int k = 0; k < n; ++k) {
      const double pivot = a[k + static_cast<std::size_t>(n) * k];
      const bool is_pair = pivots[k] < 0;  // Bunch and Kaufman's has one eigenvalue of each sign.
      if (is_pair || pivot < -1e-24) ++*negative;
      if (!is_pair && !(std::abs(pivot) > 1e-24)) ++*zero;
      if (is_pair) ++k;
    }
    if (self.after_factor) self.after_factor(*negative, *zero);
    is_regular = *zero == 0;
    self.singular += is_regular ? 0 : 1;
    self.highest_threshold = std::max(self.highest_threshold, pivot_threshold);
    ++self.factorizations;
    return 0;
  }

  static int solve(void* system, int32_t count, double* b, const char** reason, void* data) {
    auto& self = *static_cast<LapackHost*>(data);
    const auto& [n, places, a, pivots, is_regular] = self.known(system);
    self.expect(is_regular && count >= 1);
    if (const int code = self.begin(Task::solve, reason)) return code;
    int info = 0;
    dsytrs_("L", &n, &count, a.data(), &n, pivots.data(), b, &n, &info, 1);
    if (self.after_solve) self.after_solve(*b);
    self.most_columns = std::max(self.most_columns, count);
    ++self.solves;
    return 0;
  }

  static void release(void* system, void* data) {
    auto& self = *static_cast<LapackHost*>(data);
    self.expect(self.systems_.remove_if([&](const System& each) { return &each == system; }) == 1);
  }

  std::list<System> systems_;
};
