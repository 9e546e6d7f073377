// The second-order reader keeps each distinct linear term of a model, such as x or x - y, in a hash table. When that
// table grows it may lose some, and then makes a twin of each that it meets again. Twins make derivatives wrong: the
// Hessian if one expression has both twins of a variable, and the gradient too if two expressions differ only in twins.
#pragma once

struct ASL;

namespace keel::cli {

// Each takes a model of Derivatives::second.

/// Once it is read: whether it has twins that may do harm.
bool has_twin_terms(const ASL* model);
/// Once it is read: how many terms the table counts.
int term_count(const ASL* model);
/// While its file is being read: makes the table grow as if it held so many terms already.
void presume_terms(ASL* model, int count);

}  // namespace keel::cli
