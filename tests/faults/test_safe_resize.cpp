// A vector or matrix whose resizing fails must not keep the block that it has freed.
#include <new>

#include "faults/failing_allocator.hpp"
#include "linalg/vector.hpp"
#include "support/check.hpp"

namespace {

template <typename Dense, typename Resize>
void assert_left_empty(Dense dense, Resize resize) {
  bool has_thrown = false;
  try {
    const FailingAllocator failing(0, true);
    resize(dense);
  } catch (const std::bad_alloc&) {
    has_thrown = true;
  }
  assert_true(has_thrown);
  assert_null(dense.data());
  assert_int_equal(dense.size(), 0);
}

template <typename Dense>
void assert_vector_left_empty() {
  const Dense small = Dense::Zero(2);
  const Dense large = Dense::Zero(3);
  assert_left_empty(small, [&](Dense& v) { v = large; });
  assert_left_empty(small, [&](Dense& v) { v = large + large; });
  assert_left_empty(small, [&](Dense& v) { v.resizeLike(large); });
  assert_left_empty(small, [](Dense& v) { v.resize(3); });
  assert_left_empty(small, [](Dense& v) { v.setZero(3); });
  assert_left_empty(small, [](Dense& v) { v.setOnes(3); });
  assert_left_empty(small, [](Dense& v) { v.setRandom(3); });
  assert_left_empty(small, [](Dense& v) { v.setConstant(3, 1); });
}

}  // namespace

TEST(a_vector_that_cannot_be_resized_is_left_empty) {
  assert_vector_left_empty<keel::Vector>();
  assert_vector_left_empty<Eigen::VectorXi>();
  assert_vector_left_empty<Eigen::ArrayXd>();
}

TEST(a_matrix_that_cannot_be_resized_is_left_empty) {
  using keel::Matrix;
  const Matrix small = Matrix::Zero(2, 2);
  const Matrix large = Matrix::Zero(3, 3);
  assert_left_empty(small, [&](Matrix& m) { m = large; });
  assert_left_empty(small, [&](Matrix& m) { m = large.transpose(); });
  assert_left_empty(small, [&](Matrix& m) { m.noalias() = large * large; });
  assert_left_empty(small, [&](Matrix& m) { m = large.col(0).asDiagonal(); });
  assert_left_empty(small, [&](Matrix& m) { m = large.triangularView<Eigen::Upper>(); });
  assert_left_empty(small, [](Matrix& m) { m.resize(3, Eigen::NoChange); });
  assert_left_empty(small, [](Matrix& m) { m.resize(Eigen::NoChange, 3); });
  assert_left_empty(small, [](Matrix& m) { m.setZero(3, 3); });
  assert_left_empty(small, [](Matrix& m) { m.setConstant(3, 3, 1); });
  assert_left_empty(small, [](Matrix& m) { m.setIdentity(3, 3); });
}

TEST(resizing_to_as_many_entries_keeps_them) {
  keel::Matrix matrix = keel::Matrix::Ones(2, 3);
  const FailingAllocator failing(0, true);
  matrix.resize(3, 2);
  assert_near(matrix.sum(), 6, 0);
}
