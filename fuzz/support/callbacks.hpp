// The callbacks of every generated problem. They check what Keel promises to a callback.
#pragma once

#include <keel/keel.h>

#include <functional>
#include <thread>

#include "support/statement.hpp"

namespace fuzz {

/// What the callbacks of one solve, or of one check of derivatives, evaluate and have seen.
struct Evaluations {
  explicit Evaluations(Statement at_start) : statement(std::move(at_start)) {}

  Statement statement;
  std::function<void()> during_call;
  std::thread::id caller = std::this_thread::get_id();
  bool on_threads = false;  ///< The option threads is above 1.
  int64_t calls = 0;
  bool aborted = false;
  bool lied = false;  ///< A fault has put a wrong finite value in an output, so no result can be verified.
};

/// While it lives, callbacks serve these evaluations. Solvers share a problem's callbacks, so `data` cannot tell.
class Serving {
 public:
  explicit Serving(Evaluations& evaluations);
  Serving(const Serving&) = delete;
  Serving& operator=(const Serving&) = delete;
  ~Serving();

 private:
  Evaluations* outer_;
};

keel_eval_fn callback_for(Callback which);
int hessian_callback(const double* x, double weight, const double* y, double* out, void* data);
int hessian_product_callback(const double* x, double weight, const double* y, const double* v, double* out, void* data);

/// Whether a fault makes this callback fail at x, on every call.
bool always_fails_at(const Statement& statement, Callback which, const double* x);

}  // namespace fuzz
