#include "support/callbacks.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

namespace fuzz {
namespace {

Evaluations* served = nullptr;
std::mutex thread_safety;

bool concerns(const Fault& fault, Callback which) { return fault.callback == which || fault.callback == Callback::any; }

bool strikes(const Fault& fault, const double* x, int64_t call) {
  if (fault.calls == 0) return x[fault.variable] > fault.threshold;
  return call >= fault.first_call && call - fault.first_call < fault.calls;
}

Values laid_out(const Entries& entries, bool by_pattern, int rows, int columns) {
  Values values(by_pattern ? entries.size() : static_cast<std::size_t>(rows) * columns);
  for (std::size_t k = 0; k < entries.size(); ++k)
    values[by_pattern ? k : entries[k].row + rows * entries[k].column] += entries[k].value;
  return values;
}

Values output_of(const Statement& s, Callback which, const double* x) {
  switch (which) {
    case Callback::objective:
      return s.objective.values(x);
    case Callback::gradient:
      return laid_out(s.objective.jacobian(x), false, 1, s.n);
    case Callback::rows:
      return s.rows.values(x);
    case Callback::jacobian:
      return laid_out(s.rows.jacobian(x), s.has_jacobian_pattern, s.m, s.n);
    case Callback::function:
      return s.function.values(x);
    case Callback::function_jacobian:
      return laid_out(s.function.jacobian(x), s.has_function_pattern, s.function_size(), s.n);
    default:
      Values point(x, x + s.n);
      for (double& t : point) t = s.set == Set::projection ? std::clamp(t, -1.0, 1.0) : t > 0 ? -1 : 1;
      return point;
  }
}

int deliver(Callback which, const double* x, const Values& output, double* out) {
  Evaluations& seen = *served;
  const bool is_safe = seen.statement.thread_safe && which != Callback::hessian && which != Callback::set;
  const bool may_overlap = is_safe && seen.on_threads;
  const auto lock = is_safe ? std::unique_lock(thread_safety) : std::unique_lock<std::mutex>();
  require(may_overlap || std::this_thread::get_id() == seen.caller, "a callback stays on the thread that called Keel");
  require(may_overlap || !seen.aborted, "no callback follows one that asked to abort");
  require(seen.statement.variable_bounds.contain(x), "callbacks get a finite point within the bounds");
  for (std::size_t k = 0; k < output.size(); ++k)
    require(std::exchange(out[k], output[k]) == 0, "a callback's output arrives zeroed");
  if (seen.during_call && !is_safe) seen.during_call();
  ++seen.calls;
  for (const Fault& fault : seen.statement.faults) {
    if (!concerns(fault, which) || !strikes(fault, x, seen.calls)) continue;
    seen.aborted = seen.aborted || fault.code < 0;
    if (fault.code != KEEL_EVAL_OK) return fault.code;
    if (output.empty()) continue;
    out[fault.entry % output.size()] = fault.value;
    seen.lied = seen.lied || std::isfinite(fault.value);
  }
  return KEEL_EVAL_OK;
}

template <Callback which>
int evaluate(const double* x, double* out, void* /*data*/) {
  require(served != nullptr, "only the calls that keel.h names evaluate");
  return deliver(which, x, output_of(served->statement, which, x), out);
}

bool is_finite(const double* values, int count) {
  return std::all_of(values, values + count, [](double value) { return std::isfinite(value); });
}

}  // namespace

Serving::Serving(Evaluations& evaluations) : outer_(std::exchange(served, &evaluations)) {}

Serving::~Serving() { served = outer_; }

keel_eval_fn callback_for(Callback which) {
  constexpr std::array kCallbacks{evaluate<Callback::objective>, evaluate<Callback::gradient>,
                                  evaluate<Callback::rows>,      evaluate<Callback::jacobian>,
                                  evaluate<Callback::function>,  evaluate<Callback::function_jacobian>};
  return which == Callback::set ? evaluate<Callback::set> : kCallbacks.at(static_cast<std::size_t>(which));
}

int hessian_callback(const double* x, double weight, const double* y, double* out, void* /*data*/) {
  const Statement& s = served->statement;
  require(std::isfinite(weight) && is_finite(y, s.m), "the Hessian callback gets finite weights");
  return deliver(Callback::hessian, x, laid_out(s.hessian(x, weight, y), s.has_hessian_pattern, s.n, s.n), out);
}

int hessian_product_callback(const double* x, double weight, const double* y, const double* v, double* out,
                             void* /*data*/) {
  const Statement& s = served->statement;
  require(std::isfinite(weight) && is_finite(y, s.m) && is_finite(v, s.n), "a Hessian's product gets finite factors");
  Values product(s.n);
  for (const auto [i, j, value] : s.hessian(x, weight, y)) {
    product[i] += value * v[j];
    if (i != j) product[j] += value * v[i];
  }
  return deliver(Callback::hessian, x, product, out);
}

bool always_fails_at(const Statement& statement, Callback which, const double* x) {
  return std::any_of(statement.faults.begin(), statement.faults.end(), [&](const Fault& fault) {
    return concerns(fault, which) && fault.calls == 0 && strikes(fault, x, 0) && fault.code != KEEL_EVAL_OK;
  });
}

}  // namespace fuzz
