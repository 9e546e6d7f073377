!> Keel's whole public Fortran interface.
module keel
  use keel_constants
  use keel_library, keel_version => version, keel_error_message => error_message, keel_status_name => status_name, &
                    keel_option_info => option_info
  use keel_callbacks, only: keel_scalar_callback, keel_vector_callback, keel_matrix_callback, keel_hessian_callback, &
                            keel_sparse_hessian_callback, keel_hessian_product_callback
  use keel_linear_solvers, only: keel_linear_solver
  use keel_one_call, only: keel_root, keel_fit, keel_minimize
  use keel_problems, only: keel_problem
  use keel_solvers, only: keel_solver, keel_log_callback, keel_monitor_callback
  implicit none
end module
