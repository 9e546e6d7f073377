// The structs behind the opaque handles, and the guard that turns exceptions into codes.
#pragma once

#include <keel/keel.h>

#include <memory>
#include <new>
#include <string>

#include "solver/solver.hpp"
#include "support/errors.hpp"
#include "support/without_traps.hpp"

namespace keel {

/// Why the latest call on a handle failed. Setting it cannot fail.
class CallError {
 public:
  void clear() noexcept { code_ = KEEL_OK; }
  keel_error set(keel_error code, const char* text) noexcept;

  [[nodiscard]] bool is_set() const { return code_ != KEEL_OK; }
  [[nodiscard]] const char* text() const;

 private:
  keel_error code_ = KEEL_OK;
  std::string text_;
};

keel_error code_of(InputError::Kind kind);

/// Runs `body`, and leaves the message of any exception in the handle.
template <typename Handle, typename Body>
keel_error guarded(Handle* handle, Body body) noexcept {
  if (handle == nullptr) return KEEL_ERROR_NULL_ARGUMENT;
  const WithoutTraps without_traps;
  try {
    body();
    handle->error.clear();
    return KEEL_OK;
  } catch (const InputError& error) {
    return handle->error.set(code_of(error.kind()), error.what());
  } catch (const Stop& stop) {
    return handle->error.set(KEEL_ERROR_WRONG_STATE, stop.what());
  } catch (const std::bad_alloc&) {
    return handle->error.set(KEEL_ERROR_OUT_OF_MEMORY, "");
  } catch (const std::exception& error) {
    return handle->error.set(KEEL_ERROR_INTERNAL, error.what());
  } catch (...) {
    return handle->error.set(KEEL_ERROR_INTERNAL, "");
  }
}

}  // namespace keel

struct keel_problem {
  std::shared_ptr<keel::SharedProblem> shared;
  mutable keel::CallError error;
};

struct keel_solver {
  explicit keel_solver(std::shared_ptr<const keel::SharedProblem> problem) : solver(std::move(problem)) {}

  keel::Solver solver;
  std::string report;
  mutable keel::CallError error;
};
