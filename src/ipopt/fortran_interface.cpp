// Ipopt's Fortran 77 interface, on top of the C one, with gfortran's names. Every argument comes by address, and the
// lengths of strings follow them. A handle is an INTEGER*8. Functions and callbacks give 0 for success.
#include <IpStdCInterface.h>

#include <new>
#include <string>

namespace {

using Integer = ipindex*;
using Real = ipnumber*;

// Each ends with IDAT, DDAT, and IERR or ISTOP.
using ObjectiveRoutine = void (*)(Integer n, Real x, Integer new_x, Real out, Integer, Real, Integer);
using RowRoutine = void (*)(Integer n, Real x, Integer new_x, Integer m, Real g, Integer, Real, Integer);
using JacobianRoutine = void (*)(Integer task, Integer n, Real x, Integer new_x, Integer m, Integer size, Integer rows,
                                 Integer columns, Real values, Integer, Real, Integer);
using HessianRoutine = void (*)(Integer task, Integer n, Real x, Integer new_x, Real weight, Integer m, Real y,
                                Integer new_y, Integer size, Integer rows, Integer columns, Real values, Integer, Real,
                                Integer);
using IterationRoutine = void (*)(Integer mode, Integer iteration, Real objective, Real inf_pr, Real inf_du, Real mu,
                                  Real step, Real regularization, Real alpha_du, Real alpha_pr, Integer trials, Integer,
                                  Real, Integer);

struct FortranProblem {
  IpoptProblem problem;
  ObjectiveRoutine objective;
  ObjectiveRoutine gradient;
  RowRoutine rows;
  JacobianRoutine jacobian;
  HessianRoutine hessian;
  IterationRoutine iteration = nullptr;
  Integer integer_data = nullptr;
  Real real_data = nullptr;
};

using Handle = FortranProblem**;

// Scalars are passed as the addresses of copies, which the routine may change.
Integer address(ipindex& value) { return &value; }
Real address(ipnumber& value) { return &value; }
Integer address(Integer array) { return array; }
Real address(Real array) { return array; }

template <typename Routine, typename... Arguments>
bool call(Routine FortranProblem::*routine, void* data, Arguments... arguments) {
  const FortranProblem& self = *static_cast<FortranProblem*>(data);
  ipindex error = 0;
  (self.*routine)(address(arguments)..., self.integer_data, self.real_data, &error);
  return error == 0;
}

ipindex flag(bool holds) { return holds ? 1 : 0; }
ipindex error_code(bool succeeded) { return flag(!succeeded); }

bool call_objective(ipindex n, Real x, bool new_x, Real out, void* data) {
  return call(&FortranProblem::objective, data, n, x, flag(new_x), out);
}

bool call_gradient(ipindex n, Real x, bool new_x, Real out, void* data) {
  return call(&FortranProblem::gradient, data, n, x, flag(new_x), out);
}

bool call_rows(ipindex n, Real x, bool new_x, ipindex m, Real out, void* data) {
  return call(&FortranProblem::rows, data, n, x, flag(new_x), m, out);
}

// TASK is 0 for the pattern and 1 for the values.
bool call_jacobian(ipindex n, Real x, bool new_x, ipindex m, ipindex size, Integer rows, Integer columns, Real out,
                   void* data) {
  return call(&FortranProblem::jacobian, data, flag(out != nullptr), n, x, flag(new_x), m, size, rows, columns, out);
}

bool call_hessian(ipindex n, Real x, bool new_x, ipnumber weight, ipindex m, Real y, bool new_y, ipindex size,
                  Integer rows, Integer columns, Real out, void* data) {
  return call(&FortranProblem::hessian, data, flag(out != nullptr), n, x, flag(new_x), weight, m, y, flag(new_y), size,
              rows, columns, out);
}

bool call_iteration(ipindex mode, ipindex iteration, ipnumber objective, ipnumber inf_pr, ipnumber inf_du, ipnumber mu,
                    ipnumber step, ipnumber regularization, ipnumber alpha_du, ipnumber alpha_pr, ipindex trials,
                    void* data) {
  return call(&FortranProblem::iteration, data, mode, iteration, objective, inf_pr, inf_du, mu, step, regularization,
              alpha_du, alpha_pr, trials);
}

/// The C interface reports a handle of 0.
IpoptProblem problem_of(Handle handle) { return *handle != nullptr ? (*handle)->problem : nullptr; }

/// Fortran pads a string with blanks.
std::string text_of(const char* letters, int length) {
  std::string text(letters, length);
  return text.erase(text.find_last_not_of(' ') + 1);
}

template <typename Call>
ipindex with_strings(Call call) {
  try {
    return error_code(call());
  } catch (const std::bad_alloc&) {
    return error_code(false);
  }
}

Real if_wanted(const ipindex* wanted, Real array) { return *wanted != 0 ? array : nullptr; }

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): gfortran ends each name with an underscore.
extern "C" {

KEEL_IPOPT_API FortranProblem* ipcreate_(Integer n, Real x_lower, Real x_upper, Integer m, Real g_lower, Real g_upper,
                                         Integer jacobian_size, Integer hessian_size, Integer index_style,
                                         ObjectiveRoutine objective, RowRoutine rows, ObjectiveRoutine gradient,
                                         JacobianRoutine jacobian, HessianRoutine hessian) {
  IpoptProblem problem =
      CreateIpoptProblem(*n, x_lower, x_upper, *m, g_lower, g_upper, *jacobian_size, *hessian_size, *index_style,
                         call_objective, call_rows, call_gradient, call_jacobian, call_hessian);
  if (problem == nullptr) return nullptr;
  auto* created = new (std::nothrow) FortranProblem{problem, objective, gradient, rows, jacobian, hessian};
  if (created == nullptr) FreeIpoptProblem(problem);
  return created;
}

KEEL_IPOPT_API void ipfree_(Handle handle) {
  FreeIpoptProblem(problem_of(handle));
  delete *handle;
  *handle = nullptr;
}

KEEL_IPOPT_API ipindex ipsolve_(Handle handle, Real x, Real g, Real objective, Real y, Real z_lower, Real z_upper,
                                Integer integer_data, Real real_data) {
  if (*handle != nullptr) {
    (*handle)->integer_data = integer_data;
    (*handle)->real_data = real_data;
  }
  return IpoptSolve(problem_of(handle), x, g, objective, y, z_lower, z_upper, *handle);
}

KEEL_IPOPT_API ipindex ipaddstroption_(Handle handle, char* name, char* value, int name_length, int value_length) {
  return with_strings([&] {
    return AddIpoptStrOption(problem_of(handle), text_of(name, name_length).data(),
                             text_of(value, value_length).data());
  });
}

KEEL_IPOPT_API ipindex ipaddnumoption_(Handle handle, char* name, Real value, int length) {
  return with_strings([&] { return AddIpoptNumOption(problem_of(handle), text_of(name, length).data(), *value); });
}

KEEL_IPOPT_API ipindex ipaddintoption_(Handle handle, char* name, Integer value, int length) {
  return with_strings([&] { return AddIpoptIntOption(problem_of(handle), text_of(name, length).data(), *value); });
}

KEEL_IPOPT_API ipindex ipopenoutputfile_(Handle handle, char* path, Integer level, int length) {
  return with_strings([&] { return OpenIpoptOutputFile(problem_of(handle), text_of(path, length).data(), *level); });
}

KEEL_IPOPT_API ipindex ipsetproblemscaling_(Handle handle, Real objective, Real x, Real g) {
  return error_code(SetIpoptProblemScaling(problem_of(handle), *objective, x, g));
}

KEEL_IPOPT_API void ipsetcallback_(Handle handle, IterationRoutine routine) {
  if (SetIntermediateCallback(problem_of(handle), call_iteration)) (*handle)->iteration = routine;
}

KEEL_IPOPT_API void ipunsetcallback_(Handle handle) { SetIntermediateCallback(problem_of(handle), nullptr); }

KEEL_IPOPT_API ipindex ipgetcurriterate_(Handle handle, Integer scaled, Integer wants_x, Integer wants_z,
                                         Integer wants_g, Integer wants_y, Integer n, Real x, Real z_lower,
                                         Real z_upper, Integer m, Real g, Real y) {
  return error_code(GetIpoptCurrentIterate(problem_of(handle), *scaled != 0, *n, if_wanted(wants_x, x),
                                           if_wanted(wants_z, z_lower), if_wanted(wants_z, z_upper), *m,
                                           if_wanted(wants_g, g), if_wanted(wants_y, y)));
}

KEEL_IPOPT_API ipindex ipgetcurrviolations_(Handle handle, Integer scaled, Integer wants_bounds, Integer wants_products,
                                            Integer wants_gradient, Integer wants_rows, Integer n, Real below,
                                            Real above, Real lower_products, Real upper_products, Real gradient,
                                            Integer m, Real rows, Real row_products) {
  return error_code(GetIpoptCurrentViolations(
      problem_of(handle), *scaled != 0, *n, if_wanted(wants_bounds, below), if_wanted(wants_bounds, above),
      if_wanted(wants_products, lower_products), if_wanted(wants_products, upper_products),
      if_wanted(wants_gradient, gradient), *m, if_wanted(wants_rows, rows), if_wanted(wants_products, row_products)));
}
}
// NOLINTEND(readability-identifier-naming)
