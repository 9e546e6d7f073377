#pragma once

#include "linalg/pattern.hpp"

namespace keel {

/// The structure of [H + D, J'; J, -sI], with n columns in J and m rows.
struct KktStructure {
  Index n = 0;
  Index m = 0;
  SharedPattern hessian;
  SharedPattern jacobian;
  /// The last variables may be auxiliary, such as slacks: H has nothing in their rows but the diagonal, and H + D is
  /// positive there.
  Index auxiliaries = 0;
  /// H may have a part A'A, which is never formed. This is the pattern of A.
  SharedPattern root;
  Index root_rows = 0;
};

}  // namespace keel
