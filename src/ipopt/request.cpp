#include "ipopt/request.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "support/text.hpp"

namespace keel::ipopt {

// A loose overall limit never let Ipopt pass its limit on the rows, so here it loosens only as far as keeps that one.
double Tolerance::combined(double own, double row_size) const {
  const double on_rows = rows ? std::min(*rows, std::max(usual, *rows / row_size)) : kNoLimit;
  return std::min({overall ? std::min(*overall, loosest) : own, on_rows, dual, complementarity});
}

void Request::assume_ipopt() {
  solved.rows = solved.loosest;
  acceptable.rows = acceptable.loosest;
  lower_infinity = -1e19;
  upper_infinity = 1e19;
  option_file = "ipopt.opt";
}

void Request::drop_infinite(std::span<double> lower, std::span<double> upper) const {
  const auto drop = [](double& bound, double side, double infinity, const char* option) {
    if (side * bound >= side * infinity) {
      bound = side * kNoLimit;
    } else if (side * bound >= KEEL_INFINITY) {
      throw std::invalid_argument(concat("the bound ", bound, " is finite by ", option,
                                         ", but Keel has no finite bounds of size 1e20 or more"));
    }
  };
  for (std::size_t k = 0; k < lower.size(); ++k) {
    if (lower[k] == upper[k]) continue;
    if (lower_infinity) drop(lower[k], -1, *lower_infinity, "nlp_lower_bound_inf");
    if (upper_infinity) drop(upper[k], 1, *upper_infinity, "nlp_upper_bound_inf");
  }
}

std::string crossing_of(const std::string& name, double lower, double upper) {
  return concat("the bounds of ", name, " cross: ", lower, " is above ", upper);
}

double RowBounds::largest_size() const {
  double largest = 1;
  for (const std::vector<double>* numbers : {&lower, &upper}) {
    for (const double bound : *numbers)
      largest = std::max(largest, std::abs(bound) < KEEL_INFINITY ? std::abs(bound) : 0);
  }
  for (const double size : sizes) largest = std::max(largest, size);
  return largest;
}

double RowBounds::violation(std::size_t i, double value) const {
  return std::max({lower[i] - value, value - upper[i], 0.0});
}

std::optional<Verdict> RowBounds::review(keel_status status, std::span<const double> values,
                                         const Request& request) const {
  double worst = 0;
  for (std::size_t i = 0; i < lower.size(); ++i) worst = std::max(worst, violation(i, values[i]));
  std::optional<Verdict> verdict;
  const auto lower_to = [&](keel_status next, const Tolerance& tolerance, const char* option) {
    if (worst <= tolerance.rows.value_or(kNoLimit)) return;
    status = next;
    verdict = {status, concat("a row is violated by ", scientific(worst, 1), ", which is small for its size but above ",
                              option, " = ", *tolerance.rows)};
  };
  if (status == KEEL_SOLVED) lower_to(KEEL_ACCEPTABLE, request.solved, "constr_viol_tol");
  if (status == KEEL_ACCEPTABLE) lower_to(KEEL_STALLED, request.acceptable, "acceptable_constr_viol_tol");
  return verdict;
}

}  // namespace keel::ipopt
