#include "linalg/eigenpairs.hpp"

#include <Spectra/SymEigsSolver.h>
#include <cblas.h>

#include <algorithm>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "linalg/lapack.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

using std::numbers::sqrt2;

constexpr Index kMaxRestarts = 60;

/// y = A x
void multiply_packed(const double* packed, Index order, const double* x, double* y) {
  cblas_dspmv(CblasColMajor, CblasLower, order, 1 / sqrt2, packed, x, 1, 0, y, 1);
  for (Index j = 0; j < order; packed += order - j++) y[j] += (1 - 1 / sqrt2) * *packed * x[j];
}

/// A - removed + shift I, as Spectra wants it.
class ShiftedOperator {
 public:
  using Scalar = double;

  ShiftedOperator(const double* packed, Index order, const Eigenpairs& removed, double shift)
      : packed_(packed), order_(order), removed_(removed), shift_(shift) {}

  [[nodiscard]] Eigen::Index rows() const { return order_; }
  [[nodiscard]] Eigen::Index cols() const { return order_; }

  void perform_op(const double* in, double* out) const {
    multiply_packed(packed_, order_, in, out);
    const Eigen::Map<const Vector> x(in, order_);
    Eigen::Map<Vector> y(out, order_);
    y += shift_ * x;
    for (Index k = 0; k < removed_.values.size(); ++k) {
      y -= removed_.values[k] * removed_.vectors.col(k).dot(x) * removed_.vectors.col(k);
    }
  }

 private:
  const double* packed_;
  Index order_;
  const Eigenpairs& removed_;
  double shift_;
};

/// Of the symmetric matrix in the lower triangle.
Eigenpairs decompose(Matrix matrix) {
  const auto order = static_cast<Index>(matrix.rows());
  Vector values(order);
  Vector work(1 + 6 * Count{order} + 2 * Count{order} * order);
  std::vector<lapack_int> integers(3 + 5 * Count{order});
  if (lapack::dsyevd('V', 'L', order, matrix.data(), order, values.data(), work.data(), index_count(work),
                     integers.data(), index_count(integers)) != 0) {
    throw std::runtime_error("LAPACK's dsyevd did not converge");
  }
  matrix.rowwise().reverseInPlace();
  return {values.reverse(), std::move(matrix)};
}

Matrix product(const Matrix& a, CBLAS_TRANSPOSE transpose_a, const Matrix& b) {
  Matrix result(transpose_a == CblasTrans ? a.cols() : a.rows(), b.cols());
  const auto size = [](Eigen::Index value) { return static_cast<Index>(value); };
  cblas_dgemm(CblasColMajor, transpose_a, CblasNoTrans, size(result.rows()), size(result.cols()), size(b.rows()), 1,
              a.data(), size(a.rows()), b.data(), size(b.rows()), 0, result.data(), size(result.rows()));
  return result;
}

void orthonormalize(Matrix& basis) {
  const auto rows = static_cast<Index>(basis.rows());
  const auto columns = static_cast<Index>(basis.cols());
  Vector reflectors(columns);
  Vector work(64 * Count{columns});
  lapack::dgeqrf(rows, columns, basis.data(), rows, reflectors.data(), work.data(), index_count(work));
  lapack::dorgqr(rows, columns, columns, basis.data(), rows, reflectors.data(), work.data(), index_count(work));
}

/// The lower triangle.
Matrix unpack(In packed, Index order) {
  Matrix matrix(order, order);
  Count start = 0;
  for (Index j = 0; j < order; start += order - j++) {
    matrix.col(j).head(j).setZero();
    matrix.col(j).tail(order - j) = packed.segment(start, order - j) / sqrt2;
    matrix(j, j) = packed[start];
  }
  return matrix;
}

}  // namespace

double trace(In packed, Index order) {
  double sum = 0;
  Count start = 0;
  for (Index j = 0; j < order; start += order - j++) sum += packed[start];
  return sum;
}

bool is_semidefinite(In packed, Index order, double tolerance) {
  Matrix matrix = unpack(packed, order);
  matrix.diagonal().array() += tolerance;
  return lapack::dpotrf('L', order, matrix.data(), order) == 0;
}

Eigenpairs all_eigenpairs(In packed, Index order) { return decompose(unpack(packed, order)); }

std::optional<Eigenpairs> largest_eigenpairs(In packed, Index order, const Eigenpairs& removed, Index count,
                                             double tolerance, int seed) {
  // Spectra's test is relative to each eigenvalue, so a shift keeps them all away from zero.
  const double shift = 2 * (packed.norm() + max_norm(removed.values)) + 1;
  ShiftedOperator matrix(packed.data(), order, removed, shift);
  Spectra::SymEigsSolver<ShiftedOperator> solver(matrix, count, std::min(order, std::max(2 * count + 1, count + 8)));
  Noise noise(seed);
  Vector start(order);
  for (double& entry : start) entry = noise.next();
  try {
    solver.init(start.data());
    solver.compute(Spectra::SortRule::LargestAlge, kMaxRestarts, std::max(tolerance / shift, 1e-14));
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
  if (solver.info() != Spectra::CompInfo::Successful) return std::nullopt;
  Eigenpairs pairs{solver.eigenvalues().array() - shift, solver.eigenvectors()};
  if (!pairs.values.allFinite() || !pairs.vectors.allFinite()) return std::nullopt;
  return pairs;
}

Eigenpairs ritz_pairs(In packed, Matrix basis) {
  orthonormalize(basis);
  Matrix image(basis.rows(), basis.cols());
  for (Index k = 0; k < basis.cols(); ++k) {
    multiply_packed(packed.data(), static_cast<Index>(basis.rows()), basis.col(k).data(), image.col(k).data());
  }
  Eigenpairs small = decompose(product(basis, CblasTrans, image));
  return {std::move(small.values), product(basis, CblasNoTrans, small.vectors)};
}

void pack(const Eigenpairs& matrix, Out packed) {
  constexpr Index kBlock = 64;
  const auto order = static_cast<Index>(matrix.vectors.rows());
  const Matrix root = matrix.vectors * matrix.values.cwiseSqrt().asDiagonal();
  Matrix block(order, kBlock);
  Count start = 0;
  for (Index first = 0; first < order; first += kBlock) {
    const Index width = std::min(kBlock, order - first);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, order - first, width, index_count(matrix.values), sqrt2,
                root.data() + first, order, root.data() + first, order, 0, block.data(), order);
    for (Index k = 0; k < width; ++k) {
      const Index height = order - first - k;
      packed.segment(start, height) = block.col(k).segment(k, height);
      packed[start] /= sqrt2;
      start += height;
    }
  }
}

}  // namespace keel
