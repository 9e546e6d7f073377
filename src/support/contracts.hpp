// Pre- and postconditions. They run in debug and sanitizer builds; a release build does not evaluate them.
#pragma once

#include <cassert>

/// What a function needs of its caller.
#define KEEL_EXPECTS(condition) assert((condition) && "precondition")
/// What a function promises to its caller.
#define KEEL_ENSURES(condition) assert((condition) && "postcondition")
