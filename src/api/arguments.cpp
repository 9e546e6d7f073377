#include "api/arguments.hpp"

#include <keel/keel.h>

#include <algorithm>
#include <cmath>

namespace keel {
namespace {

using Kind = InputError::Kind;

void check_count(Count count, Count limit) {
  if (count < 0 || count > limit)
    throw InputError(Kind::invalid_size, concat("count is ", count, ", outside 0 to ", limit));
}

}  // namespace

Vector Arguments::vector(const double* values, Index size, std::string_view name) const {
  if (values == nullptr) return {};
  for (Index k = 0; k < size; ++k) {
    if (!std::isfinite(values[k])) {
      throw InputError(Kind::invalid_value,
                       concat(element(name, k), std::isnan(values[k]) ? " is NaN" : " is infinite"));
    }
  }
  return Eigen::Map<const Vector>(values, size);
}

Vector Arguments::sizes(const double* values, Index size, std::string_view name) const {
  Vector result = vector(values, size, name);
  for (Index k = 0; k < result.size(); ++k) {
    if (result[k] >= 0) continue;
    throw InputError(Kind::invalid_value, concat(element(name, k), " is ", result[k], ", but must not be negative"));
  }
  return result;
}

Intervals Arguments::intervals(const double* lower, const double* upper, Index size) const {
  const auto read = [&](const double* bounds, Index k, std::string_view name, double none) {
    if (bounds == nullptr) return none;
    if (std::isnan(bounds[k])) throw InputError(Kind::invalid_value, concat(element(name, k), " is NaN"));
    if (std::abs(bounds[k]) < KEEL_INFINITY) return bounds[k];
    if ((bounds[k] < 0) == (none < 0)) return none;
    throw InputError(Kind::invalid_value,
                     concat(element(name, k), " is ", bounds[k], ", which no finite value can meet"));
  };
  Intervals result{Vector(size), Vector(size)};
  for (Index k = 0; k < size; ++k) {
    const double lowest = read(lower, k, "lower", -kInfinity);
    result.set(k, lowest, read(upper, k, "upper", kInfinity));
    if (result.lower[k] > result.upper[k]) {
      throw InputError(Kind::invalid_value, concat("the bounds cross: ", element("lower", k), " = ", result.lower[k],
                                                   " is above ", element("upper", k), " = ", result.upper[k]));
    }
  }
  if (result.lower == result.upper) result.upper = result.lower;  // Equalities need their values only once.
  return result;
}

Index Arguments::index(const Index* indices, Count k, Index size, std::string_view name) const {
  const Index given = required(indices, name)[k];
  if (given >= base_ && given - base_ < size) return given - base_;
  throw InputError(Kind::invalid_index,
                   concat(element(name, k), " is ", given, ", outside ", base_, " to ", size - 1 + base_));
}

Pattern Arguments::pattern(Count count, const Index* rows, const Index* columns, Index height, Index width) const {
  check_count(count, kMaxEntries);
  Pattern result;
  result.reserve(count);
  for (Count k = 0; k < count; ++k)
    result.push_back({index(rows, k, height, "rows"), index(columns, k, width, "columns")});
  return result;
}

Pattern Arguments::triangle(Count count, const Index* rows, const Index* columns, Index size) const {
  Pattern result = pattern(count, rows, columns, size, size);
  const auto below = std::find_if(result.begin(), result.end(), [](Entry e) { return e.row > e.column; });
  const auto above = std::find_if(result.begin(), result.end(), [](Entry e) { return e.row < e.column; });
  if (above == result.end()) return result;
  if (below != result.end()) {
    const auto describe = [&](Pattern::iterator e) {
      return concat("entry ", e - result.begin() + base_, " at (", e->row + base_, ", ", e->column + base_, ")");
    };
    throw InputError(Kind::invalid_value, concat("a Hessian pattern is one triangle, but ", describe(below),
                                                 " is below the diagonal and ", describe(above), " is above it"));
  }
  for (Entry& entry : result) std::swap(entry.row, entry.column);
  return result;
}

Pattern Arguments::pairs(Index count, const Index* rows, const Index* variables, Index m, Index n) const {
  check_count(count, m);
  Pattern result;
  std::vector<bool> is_listed(m);
  for (Index k = 0; k < count; ++k) {
    const Index row = index(rows, k, m, "rows");
    if (is_listed[row]) {
      throw InputError(Kind::invalid_value, concat(element("rows", k), " is ", rows[k],
                                                   " again, but a row can complement only one variable"));
    }
    is_listed[row] = true;
    result.push_back({row, index(variables, k, n, "variables")});
  }
  return result;
}

std::vector<Index> Arguments::list(Index count, const Index* members, Index size, std::string_view name) const {
  check_count(count, size);
  std::vector<Index> result(count);
  for (Index k = 0; k < count; ++k) result[k] = members == nullptr ? k : index(members, k, size, name);
  return result;
}

std::vector<bool> Arguments::subset(Index count, const Index* members, Index size, std::string_view name) const {
  check_count(count, size);
  std::vector<bool> result(size);
  for (Index k = 0; k < count; ++k) result[index(members, k, size, name)] = true;
  return result;
}

std::vector<std::string> Arguments::names(const char* const* names, Index size) const {
  std::vector<std::string> result;
  for (Index k = 0; names != nullptr && k < size; ++k) {
    if (names[k] == nullptr) throw InputError(Kind::null_argument, concat(element("names", k), " is NULL"));
    result.emplace_back(names[k]);
  }
  return result;
}

}  // namespace keel
