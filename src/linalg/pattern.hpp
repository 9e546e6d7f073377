// Sparse matrices as a pattern that is made once, and a vector of values in the pattern's order.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "linalg/vector.hpp"

namespace keel {

struct Entry {
  Index row;
  Index column;
  bool operator==(const Entry&) const = default;
};

/// Positions in any order. Repeated entries add up. A symmetric matrix lists its lower triangle.
using Pattern = std::vector<Entry>;

inline Count entry_count(const Pattern& pattern) { return static_cast<Count>(pattern.size()); }

/// A pattern that copies share until one is changed. That of a derivative passes through many layers, mostly as it is,
/// and is as large as its values.
class SharedPattern {
 public:
  SharedPattern() = default;
  // NOLINTBEGIN(google-explicit-constructor): it stands in for a Pattern.
  SharedPattern(Pattern entries) : entries_(std::make_shared<Pattern>(std::move(entries))) {}
  SharedPattern(std::initializer_list<Entry> entries) : SharedPattern(Pattern(entries)) {}
  operator const Pattern&() const { return entries(); }
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] const Pattern& entries() const { return entries_ ? *entries_ : kNone; }
  [[nodiscard]] auto begin() const { return entries().begin(); }
  [[nodiscard]] auto end() const { return entries().end(); }
  [[nodiscard]] std::size_t size() const { return entries().size(); }
  [[nodiscard]] bool empty() const { return entries().empty(); }
  const Entry& operator[](std::size_t k) const { return (*entries_)[k]; }

  void clear() { entries_.reset(); }
  void push_back(Entry entry) {
    if (entries_.use_count() != 1) entries_ = std::make_shared<Pattern>(entries());
    entries_->push_back(entry);
  }

 private:
  static inline const Pattern kNone;
  std::shared_ptr<Pattern> entries_;
};

/// The entries of one pattern, and then those of the other.
Pattern appended(const Pattern& first, const Pattern& second);

/// Every position, column by column.
Pattern dense_pattern(Index rows, Index columns);
Pattern dense_lower_pattern(Index size);
Pattern diagonal_pattern(Index size);
/// `lower`, followed by the mirror images of its entries off the diagonal.
Pattern both_triangles(const Pattern& lower);

/// out += A x
void add_product(const Pattern& pattern, In values, In x, Out out);
/// out += A'y
void add_transposed_product(const Pattern& pattern, In values, In y, Out out);
/// out += A x for a symmetric A
void add_symmetric_product(const Pattern& lower, In values, In x, Out out);
/// out = the largest absolute value in each row
void row_maxima(const Pattern& pattern, In values, Out out);

/// A pattern's entries by row or by column: group g holds the positions members[start[g]..start[g + 1]).
struct Groups {
  std::vector<Count> start;
  std::vector<Count> members;
};
Groups group_by(const Pattern& pattern, Index Entry::*key, Index group_count);

/// A greedy partition of the columns that have entries into groups in which no two share a row.
std::vector<std::vector<Index>> colour_columns(const Pattern& pattern, const Groups& by_column, Index rows);

/// A pattern without repeats, ordered by column, and where each original entry went.
struct MergedPattern {
  Pattern pattern;
  std::vector<Count> slot;
};
MergedPattern merge_repeats(const Pattern& pattern, Index rows, Index columns);

/// Sets out = A v. False where A is undefined.
using LinearMap = std::function<bool(In v, Out out)>;

/// A symmetric matrix that is known only by its products, in the first `size` rows and columns of a larger one.
struct Remainder {
  Index size = 0;
  LinearMap times;  ///< Empty for zero.
};

/// The symmetric matrix S + A'A + plus plus' - minus minus', where S has `values` on some pattern, and A has `root`.
/// The low-rank terms have no columns unless the matrix is a quasi-Newton approximation. They may have fewer rows than
/// S; the missing ones are zero.
struct Hessian {
  Vector values;
  Matrix plus;
  Matrix minus;
  Vector root;  ///< Empty for zero.
  /// What the true Hessian has beyond all that. Who leaves it out has a positive definite approximation.
  Remainder remainder;
};

}  // namespace keel
