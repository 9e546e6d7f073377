// What a weighted residual costs in a fit, by the formulas of docs/fitting.md. Long doubles keep them from overflowing.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

namespace fuzz {

struct Loss {
  [[nodiscard]] long double value(long double r) const {
    const long double u = std::abs(r) / scale;
    if (name == "huber" && u > 1) return scale * (std::abs(r) - scale / 2);
    if (name == "soft-l1") return r * r / (1 + std::sqrt(1 + u * u));
    if (name == "cauchy") return scale * scale * std::log1p(u * u) / 2;
    return r * r / 2;
  }

  [[nodiscard]] long double slope(long double r) const {
    const long double u = r / scale;
    if (name == "huber") return std::clamp(r, -scale, scale);
    if (name == "soft-l1") return r / std::sqrt(1 + u * u);
    return name == "cauchy" ? r / (1 + u * u) : r;
  }

  std::string_view name = "squares";
  long double scale = 1;
};

}  // namespace fuzz
