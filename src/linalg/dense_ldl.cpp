#include "linalg/dense_ldl.hpp"

#include <vector>

#include "linalg/lapack.hpp"

namespace keel {
namespace {

class DenseLdl final : public Factorization {
 public:
  DenseLdl(const Pattern& lower, Index size)
      : lower_(lower), size_(size), matrix_(size, size), pivots_(size), work_(Count{size} * kBlockSize) {}

  Inertia factor(const Vector& values) override {
    matrix_.setZero();
    const double* value = values.data();
    for (const auto [i, j] : lower_) matrix_(i, j) = *value++;
    if (size_ > 0) {
      LAPACKE_dsytrf_work(LAPACK_COL_MAJOR, 'L', size_, matrix_.data(), size_, pivots_.data(), work_.data(),
                          index_count(work_));
    }
    Inertia inertia;
    for (Index k = 0; k < size_; ++k) {
      if (pivots_[k] > 0) {
        inertia.count(matrix_(k, k));
      } else {
        inertia.count(matrix_(k, k), matrix_(k + 1, k), matrix_(k + 1, k + 1));
        ++k;
      }
    }
    return inertia;
  }

  void solve(Vector& b) override {
    if (size_ == 0) return;
    LAPACKE_dsytrs_work(LAPACK_COL_MAJOR, 'L', size_, 1, matrix_.data(), size_, pivots_.data(), b.data(), size_);
  }

  bool tighten_pivoting() override { return false; }

 private:
  static constexpr Index kBlockSize = 64;

  const Pattern& lower_;
  Index size_;
  Matrix matrix_;
  std::vector<lapack_int> pivots_;
  Vector work_;
};

}  // namespace

std::unique_ptr<Factorization> make_dense_ldl(const Pattern& lower, Index size) {
  return std::make_unique<DenseLdl>(lower, size);
}

}  // namespace keel
