// What a .nl file can state and Keel does not solve. Each `refuse` function throws a Failure that names the cause.
#pragma once

#include <bitset>
#include <string>

struct ASL;

namespace keel::cli {

/// Which operators a file uses, by their numbers in the format.
using Operators = std::bitset<128>;

/// Call this once the header is read.
void refuse_discrete_parts(const ASL* asl, const std::string& file);

/// Call this once the model is read, with its suffixes declared.
void refuse_ordered_sets(ASL* asl, const std::string& file);

/// The AMPL library reads div, precision, round and trunc, and then crashes on them.
void refuse_rounding(const Operators& used, const std::string& file);

/// The AMPL library gives a wrong derivative to a truth value or a count that is used as a number, as in x + (x >= 1).
/// `model` was read with Derivatives::first, whose expressions are still as the file gave them.
void refuse_logic_as_number(ASL* model, const std::string& file);
bool has_logic(const Operators& used);

}  // namespace keel::cli
