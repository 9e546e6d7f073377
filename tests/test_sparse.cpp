// Sparse problems too large for anything dense in n or m: that would take tens of gigabytes.
#include "support/control.hpp"
#include "support/problems.hpp"

TEST(optimal_control_with_repeated_rows_and_a_dense_one) {
  constexpr int kSteps = 30000;
  for (const char* method : {"interior", "lcl"}) {
    const ControlSession session({.steps = kSteps, .repeat_every = 10, .dense_row = true}, method,
                                 {{"tolerance", "1e-11"}});
    assert_int_equal(session.solve(), KEEL_SOLVED);
    assert_near(session.real("objective"), ControlSession::optimal_value(), 1e-6);
    assert_near(session.x()[kSteps], 1 / std::cosh(1.0), 1e-4);
  }
}

TEST(dense_and_sparse_factorizations_agree) {
  const ControlSession::Form form{.steps = 40, .repeat_every = 3, .dense_row = true};
  const ControlSession dense(form, "interior", {{"linear_solver", "dense"}});
  const ControlSession sparse(form, "interior", {{"linear_solver", "sparse"}});
  assert_int_equal(dense.solve(), KEEL_SOLVED);
  assert_int_equal(sparse.solve(), KEEL_SOLVED);
  assert_near(sparse.x(), dense.x(), 1e-7);
}
