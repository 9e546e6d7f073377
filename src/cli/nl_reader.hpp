#pragma once

#include <string>

struct ASL;

namespace keel::cli {

enum class Derivatives { first, second };

/// Reads stub.nl, text or binary. Free the result with ASL_free.
/// Throws Failure if the file is missing or damaged, or holds what Keel does not solve.
ASL* read_nl(const std::string& stub, Derivatives derivatives);

}  // namespace keel::cli
