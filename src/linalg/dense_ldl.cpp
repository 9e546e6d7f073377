#include "linalg/dense_ldl.hpp"

#include <cmath>
#include <vector>

#include "linalg/lapack.hpp"
#include "support/contracts.hpp"

namespace keel {
namespace {

class DenseLdl final : public LdlBackend {
 public:
  std::vector<Index> analyse(const CompressedPattern& pattern) override {
    multiplications_ = std::pow(pattern.size, 3) / 6;
    return {};
  }
  [[nodiscard]] double multiplications() const override { return multiplications_; }
  [[nodiscard]] std::unique_ptr<LdlBackend> clone() const override { return make_dense_ldl(); }

  Factored factor(const CompressedPattern& pattern, const Vector& values) override {
    KEEL_EXPECTS(values.size() == pattern.value_count());
    const Index size = pattern.size;
    matrix_.setZero(size, size);
    pivots_.resize(size);
    work_.resize(Count{size} * kBlockSize);
    matrix_.diagonal() = values.head(size);
    for (Index j = 0; j < size; ++j) {
      for (Count p = pattern.start[j]; p < pattern.start[j + 1]; ++p) matrix_(pattern.rows[p], j) = values[size + p];
    }
    if (size > 0) {
      lapack::dsytrf('L', size, matrix_.data(), size, pivots_.data(), work_.data(), index_count(work_));
    }
    return Factored::with(inertia());
  }

  // Column by column, since BLAS may round a block differently, and a solution should not depend on its neighbours.
  void solve(Columns b) override {
    const Index size = index_count(pivots_);
    KEEL_EXPECTS(b.rows() == size);
    for (Index k = 0; k < b.cols() && size > 0; ++k) {
      lapack::dsytrs('L', size, 1, matrix_.data(), size, pivots_.data(), b.col(k).data(), size);
    }
  }

 private:
  static constexpr Index kBlockSize = 64;

  [[nodiscard]] Inertia inertia() const {
    Inertia inertia;
    for (Index k = 0; k < index_count(pivots_); ++k) {
      if (pivots_[k] > 0) {
        inertia.count(matrix_(k, k));
      } else {
        inertia.count(matrix_(k, k), matrix_(k + 1, k), matrix_(k + 1, k + 1));
        ++k;
      }
    }
    return inertia;
  }

  double multiplications_ = 0;
  Matrix matrix_;
  std::vector<lapack_int> pivots_;
  Vector work_;
};

}  // namespace

std::unique_ptr<LdlBackend> make_dense_ldl() { return std::make_unique<DenseLdl>(); }

}  // namespace keel
