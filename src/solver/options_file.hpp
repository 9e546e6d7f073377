#pragma once

#include <string>

#include "solver/options.hpp"

namespace keel {

/// Applies an options file, in the format of docs/options.md, whole or not at all. Throws InputError.
void read_options_file(const std::string& path, Options& options);

}  // namespace keel
