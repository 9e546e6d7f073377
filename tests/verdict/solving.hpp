// Solves a trial through keel.h.
#pragma once

#include <keel/keel.h>

#include "trial.hpp"

namespace planted {

struct Ending {
  keel_status status = KEEL_RUNNING;
  std::string message;
  Doubles x;
  Doubles error_estimates;
  bool left_bounds = false;  ///< A callback or the caller got a point outside them.
};

/// Throws std::logic_error if Keel refuses a call.
Ending solve(const Trial& trial, keel_log_fn log = nullptr);

}  // namespace planted
