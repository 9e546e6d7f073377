// Parsed once for the whole library, which halves its build time. Each file still includes what it uses.
#include <algorithm>
#include <chrono>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "linalg/vector.hpp"
