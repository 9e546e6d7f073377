#pragma once

#include <stdexcept>

namespace keel::cli {

/// A reason why the executable cannot do what it was asked. It is printed, and the exit status is 2.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace keel::cli
