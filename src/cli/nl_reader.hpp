#pragma once

#include <memory>
#include <string>

struct ASL;

namespace keel::cli {

enum class Derivatives { first, second };

struct FreeAsl {
  void operator()(ASL* asl) const;
};
using AslHandle = std::unique_ptr<ASL, FreeAsl>;

/// Reads stub.nl, text or binary.
/// Throws Failure if the file is missing or damaged, or holds what Keel does not solve.
AslHandle read_nl(const std::string& stub, Derivatives derivatives);

}  // namespace keel::cli
