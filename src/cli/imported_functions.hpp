// Functions that a model imports from a shared library may give no second derivatives, or none at all, and need not say
// so. The AMPL library would then use zeros.
#pragma once

#include <string>
#include <vector>

struct ASL;

namespace keel::cli {

/// Loads the functions, and from then on supplies the second derivatives that they leave out, by differences of their
/// first ones. Call this between reading the header and the rest.
void watch_imported_functions(ASL* asl);

/// The functions that were asked for first derivatives and silently gave none, or have refused every time.
std::vector<std::string> imports_without_gradient();

/// The functions whose second derivatives have been supplied.
std::vector<std::string> imports_without_hessian();

}  // namespace keel::cli
