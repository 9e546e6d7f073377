// Linked into a copy of the executable, this prints the sizes that it gives the library. The model must have three
// variables and, unless it is a complementarity problem, two rows.
#include <keel/keel.h>

#include <cstdio>

// NOLINTBEGIN(readability-identifier-naming): the linker's --wrap fixes these names.
extern "C" {
keel_error __real_keel_problem_set_variable_scales(keel_problem* problem, const double* sizes);
keel_error __real_keel_problem_set_constraint_scales(keel_problem* problem, const double* sizes);
keel_error __real_keel_problem_set_objective_scale(keel_problem* problem, double size);

keel_error __wrap_keel_problem_set_variable_scales(keel_problem* problem, const double* sizes) {
  std::printf("sizes variables %.17g %.17g %.17g\n", sizes[0], sizes[1], sizes[2]);
  return __real_keel_problem_set_variable_scales(problem, sizes);
}

keel_error __wrap_keel_problem_set_constraint_scales(keel_problem* problem, const double* sizes) {
  std::printf("sizes rows %.17g %.17g\n", sizes[0], sizes[1]);
  return __real_keel_problem_set_constraint_scales(problem, sizes);
}

keel_error __wrap_keel_problem_set_objective_scale(keel_problem* problem, double size) {
  std::printf("sizes objective %.17g\n", size);
  return __real_keel_problem_set_objective_scale(problem, size);
}
}
// NOLINTEND(readability-identifier-naming)
