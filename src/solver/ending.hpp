#pragma once

#include <string>

#include "solver/branch_search.hpp"
#include "solver/result.hpp"

namespace keel {

struct Ending {
  Status status;
  Assessment at;
  std::string message;
  Vector errors;  ///< As in a Result.
  double error_estimate = kInfinity;
  bool at_kink = false;
  Stationarity stationarity = Stationarity::none;
};

}  // namespace keel
