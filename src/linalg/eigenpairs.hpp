// Eigenvalues of a symmetric matrix in packed form: its lower triangle by columns, with the entries off the diagonal
// times sqrt(2), so that the vector's Euclidean norm is the matrix's Frobenius norm.
#pragma once

#include <optional>

#include "linalg/vector.hpp"

namespace keel {

/// The matrix sum of values[k] v_k v_k', with orthonormal columns v_k and falling values.
struct Eigenpairs {
  Vector values;
  Matrix vectors;
};

double trace(In packed, Index order);

/// Whether no eigenvalue is below -tolerance, by a Cholesky factorization.
bool is_semidefinite(In packed, Index order, double tolerance);

/// All of them, by LAPACK's dsyevd.
Eigenpairs all_eigenpairs(In packed, Index order);

/// The `count` largest of A - removed, by Lanczos iteration from a start that depends on `seed`. It can miss copies of
/// a repeated eigenvalue. Empty if it does not converge. Requires count < order.
std::optional<Eigenpairs> largest_eigenpairs(In packed, Index order, const Eigenpairs& removed, Index count,
                                             double tolerance, int seed);

/// The best approximations to A's eigenpairs within the span of the columns of `basis`.
Eigenpairs ritz_pairs(In packed, Matrix basis);

/// Packs the matrix. Its values must not be negative.
void pack(const Eigenpairs& matrix, Out packed);

}  // namespace keel
