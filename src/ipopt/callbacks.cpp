#include "ipopt/callbacks.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace keel::ipopt {
namespace {

// A Hessian may be undefined at a start, and Keel then steps on without it. One that is undefined this often is broken.
constexpr int kHessianAttempts = 3;

/// An entry that a callback leaves unwritten is out of range. Neither array is null, which would ask for values.
Triplets unwritten(int count) {
  return {std::vector<int>(std::max(count, 1), -1), std::vector<int>(std::max(count, 1), -1)};
}

void require_pattern(int outcome, ApplicationReturnStatus status, const char* why) {
  if (outcome == KEEL_EVAL_ABORT) throw Refusal(NonIpopt_Exception_Thrown, "a callback threw an exception");
  if (outcome != KEEL_EVAL_OK) throw Refusal(status, why);
}

void trim(Triplets& entries, int count) {
  entries.rows.resize(count);
  entries.columns.resize(count);
}

}  // namespace

bool Callbacks::Argument::renew(const double* values, int count) {
  const bool is_new =
      !std::exchange(is_set_, true) || (count > 0 && std::memcmp(values, last_.data(), count * sizeof(double)) != 0);
  if (is_new) last_.assign(values, values + count);
  copy_ = last_;
  return is_new;
}

Triplets Callbacks::jacobian_pattern() {
  const Statement& s = statement_;
  Triplets entries = unwritten(s.jacobian_size);
  const int outcome = outcome_of([&](void* data) {
    return s.jacobian_size == 0 || s.jacobian(s.n, nullptr, false, s.m, s.jacobian_size, entries.rows.data(),
                                              entries.columns.data(), nullptr, data);
  });
  require_pattern(outcome, Unrecoverable_Exception, "eval_jac_g returned false when it was asked for its pattern");
  trim(entries, s.jacobian_size);
  return entries;
}

Triplets Callbacks::hessian_pattern() {
  const Statement& s = statement_;
  Triplets entries = unwritten(s.hessian_size);
  const int outcome = outcome_of([&](void* data) {
    return s.hessian(s.n, nullptr, false, 0, s.m, nullptr, false, s.hessian_size, entries.rows.data(),
                     entries.columns.data(), nullptr, data);
  });
  require_pattern(outcome, Invalid_Option,
                  "eval_h returned false when it was asked for its pattern; without a Hessian, set "
                  "hessian_approximation=limited-memory");
  trim(entries, s.hessian_size);
  for (int k = 0; k < s.hessian_size; ++k) {
    if (entries.rows[k] < entries.columns[k]) std::swap(entries.rows[k], entries.columns[k]);
  }
  return entries;
}

int Callbacks::objective(const double* x, double* out) {
  const bool is_new = x_.renew(x, statement_.n);
  return outcome_of([&](void* data) { return statement_.objective(statement_.n, x_.data(), is_new, out, data); });
}

int Callbacks::gradient(const double* x, double* out) {
  const bool is_new = x_.renew(x, statement_.n);
  return outcome_of([&](void* data) { return statement_.gradient(statement_.n, x_.data(), is_new, out, data); });
}

int Callbacks::rows(const double* x, double* out) {
  const Statement& s = statement_;
  if (s.m == 0) return KEEL_EVAL_OK;
  const bool is_new = x_.renew(x, s.n);
  return outcome_of([&](void* data) { return s.rows(s.n, x_.data(), is_new, s.m, out, data); });
}

int Callbacks::jacobian(const double* x, double* out) {
  const Statement& s = statement_;
  if (s.jacobian_size == 0) return KEEL_EVAL_OK;
  const bool is_new = x_.renew(x, s.n);
  return outcome_of([&](void* data) {
    return s.jacobian(s.n, x_.data(), is_new, s.m, s.jacobian_size, nullptr, nullptr, out, data);
  });
}

int Callbacks::hessian(const double* x, double weight, const double* y, double* out) {
  const Statement& s = statement_;
  if (s.hessian_size == 0) return KEEL_EVAL_OK;
  const bool is_new = x_.renew(x, s.n);
  const bool is_new_y = y_.renew(y, s.m);
  const int outcome = outcome_of([&](void* data) {
    return s.hessian(s.n, x_.data(), is_new, weight, s.m, y_.data(), is_new_y, s.hessian_size, nullptr, nullptr, out,
                     data);
  });
  gave_hessian_ |= outcome == KEEL_EVAL_OK;
  hessians_refused_ += outcome == KEEL_EVAL_UNDEFINED ? 1 : 0;
  return has_no_hessian() ? KEEL_EVAL_ABORT : outcome;
}

bool Callbacks::has_no_hessian() const { return !gave_hessian_ && hessians_refused_ >= kHessianAttempts; }

}  // namespace keel::ipopt
