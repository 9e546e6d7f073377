#include "solver/diagnosis.hpp"

#include <algorithm>
#include <numeric>

#include "linalg/row_rank.hpp"
#include "support/text.hpp"

namespace keel {
namespace {

constexpr std::size_t kMaxRowsListed = 10;
constexpr double kActive = 1e-6;     // Of the unit or the bound, or of the width if that is less.
constexpr double kDependent = 1e-7;  // For rows whose largest entry is 1.
constexpr Count kCheapEntries = 20'000;
constexpr Index kCheapRows = 1'000;
constexpr Count kMaxRowsInColumn = 20'000;  // The triangular factor is dense in the rows that share a variable.

bool is_active(const Intervals& intervals, Index k, double value, double unit) {
  if (intervals.is_absent()) return false;
  const auto margin = [&](double bound) {
    return std::isfinite(bound) ? kActive * std::min(std::max(unit, std::abs(bound)), intervals.width(k)) : 0;
  };
  return value <= intervals.lower[k] + margin(intervals.lower[k]) ||
         value >= intervals.upper[k] - margin(intervals.upper[k]);
}

/// The active rows' Jacobian in the variables that are off their bounds, each column scaled by its variable's reach,
/// and then each row by its largest entry.
struct ActiveJacobian {
  ActiveJacobian(const Shape& shape, const Sizes& units, const Vector& x, const Evaluation& at) {
    std::vector<Index> place(shape.m, -1);
    for (Index i = 0; i < shape.m; ++i) {
      if (!is_active(shape.rows, i, at.c[i], units.rows[i])) continue;
      place[i] = index_count(rows);
      rows.push_back(i);
    }
    Vector scaled = at.jacobian;
    for (Count k = 0; k < scaled.size(); ++k) {
      const Index j = shape.jacobian[k].column;
      scaled[k] *= units.reach(j, x[j]);
    }
    Vector sizes(shape.m);
    row_maxima(shape.jacobian, scaled, sizes);
    values.resize(at.jacobian.size());
    std::vector<Count> column_counts(shape.n);
    for (Count k = 0; k < at.jacobian.size(); ++k) {
      const auto [i, j] = shape.jacobian[k];
      if (place[i] < 0 || scaled[k] == 0 || is_active(shape.variables, j, x[j], units.variable(j))) continue;
      values[entry_count(pattern)] = scaled[k] / sizes[i];
      pattern.push_back({place[i], j});
      fullest_column = std::max(fullest_column, ++column_counts[j]);
    }
    values.conservativeResize(entry_count(pattern));
  }

  std::vector<Index> rows;
  Pattern pattern;
  Vector values;
  Count fullest_column = 0;
};

class DisjointSets {
 public:
  explicit DisjointSets(Index size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  Index find(Index k) {
    while (parent_[k] != k) k = parent_[k] = parent_[parent_[k]];
    return k;
  }
  void unite(Index a, Index b) { parent_[find(a)] = find(b); }

 private:
  std::vector<Index> parent_;
};

}  // namespace

Diagnosis::Diagnosis(const Shape& shape, const Sizes& units, const Naming& naming, const Vector& x, Evaluation at,
                     Vector violations, std::string last_failure)
    : shape_(shape),
      units_(units),
      naming_(naming),
      x_(x),
      at_(std::move(at)),
      last_failure_(std::move(last_failure)),
      violations_(std::move(violations)),
      groups_(shape.m) {}

bool Diagnosis::dependencies_are_cheap() const {
  return shape_.m <= kCheapRows && entry_count(shape_.jacobian) <= kCheapEntries;
}

const std::vector<Index>& Diagnosis::dependency_groups() {
  if (!analysed_ && at_.c.size() > 0) find_dependencies();
  analysed_ = true;
  return groups_;
}

void Diagnosis::find_dependencies() {
  dependency_lines_.clear();
  const ActiveJacobian active(shape_, units_, x_, at_);
  if (active.rows.empty()) return;
  if (active.fullest_column > kMaxRowsInColumn) {
    dependency_lines_.emplace_back("Too many active rows share one variable to look for dependencies among them.");
    return;
  }
  const RowRank rank(active.pattern, active.values, index_count(active.rows), shape_.n, kDependent);
  const bool independent = rank.dependent_count() == 0;
  std::string verdict =
      independent ? "The active rows and bounds are independent"
                  : concat("Of ", counted(active.rows.size(), "active row"), ", ", rank.dependent_count(),
                           rank.dependent_count() == 1 ? " depends" : " depend", " on others or on active bounds");
  if (shape_.has_multipliers)
    verdict += independent ? ", so multipliers are unique" : ", so multipliers need not be unique";
  dependency_lines_.push_back(verdict + (independent ? "." : ":"));
  DisjointSets sets(shape_.m);
  std::vector<bool> involved(shape_.m);
  for (Index k = 0; k < rank.dependent_count(); ++k) {
    const Index row = active.rows[rank.dependent_row(k)];
    std::vector<Index> sources = rank.sources(k);
    involved[row] = true;
    for (Index& source : sources) {
      source = active.rows[source];
      involved[source] = true;
      sets.unite(source, row);
    }
    if (dependency_lines_.size() > kMaxRowsListed) continue;
    dependency_lines_.push_back(concat("  ", naming_.row(row),
                                       sources.empty() ? " has no gradient, but along active bounds" : " depends on ",
                                       list_rows(sources)));
  }
  std::vector<Index> number(shape_.m);
  Index count = 0;
  for (Index i = 0; i < shape_.m; ++i) {
    if (!involved[i]) continue;
    Index& group = number[sets.find(i)];
    if (group == 0) group = ++count;
    groups_[i] = group;
  }
}

std::string Diagnosis::list_rows(const std::vector<Index>& rows) const {
  std::string text;
  for (std::size_t k = 0; k < std::min(rows.size(), kMaxRowsListed); ++k)
    text += concat(k > 0 ? ", " : "", naming_.row(rows[k]));
  return rows.size() > kMaxRowsListed ? concat(text, " and ", rows.size() - kMaxRowsListed, " more") : text;
}

std::vector<std::string> Diagnosis::report(bool with_dependencies) {
  std::vector<std::string> lines;
  std::vector<Index> violated;
  for (Index i = 0; i < shape_.m; ++i) {
    if (violations_[i] != 0) violated.push_back(i);
  }
  std::stable_sort(violated.begin(), violated.end(),
                   [&](Index a, Index b) { return std::abs(violations_[a]) > std::abs(violations_[b]); });
  if (!violated.empty())
    lines.push_back(
        concat("Violated rows: ", violated.size(), violated.size() > kMaxRowsListed ? "; the worst are" : ""));
  violated.resize(std::min(violated.size(), kMaxRowsListed));
  for (const Index i : violated) {
    lines.push_back(concat("  ", naming_.row(i), " is ", scientific(std::abs(violations_[i]), 2),
                           violations_[i] > 0 ? " above its upper bound" : " below its lower bound"));
  }
  if (with_dependencies && violated.empty()) {
    dependency_groups();
    lines.insert(lines.end(), dependency_lines_.begin(), dependency_lines_.end());
  }
  if (!last_failure_.empty()) lines.push_back(concat("The last undefined evaluation: ", last_failure_, "."));
  return lines;
}

}  // namespace keel
