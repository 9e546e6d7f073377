// Prints trials, for whoever must find out why one went wrong.
#pragma once

#include "oracle.hpp"

namespace planted {

/// One line, without a line end: the settings, the mark, the error and Keel's message.
std::string summary(const Trial& trial, const Ending& ending, const Grade& found);

/// The units, the bounds, the start, the answer and the truth.
void print_details(const Trial& trial, const Ending& ending, const Grade& found);

}  // namespace planted
