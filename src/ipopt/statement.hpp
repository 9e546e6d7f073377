#pragma once

#include <IpStdCInterface.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace keel::ipopt {

/// A problem as Ipopt's C interface states it.
struct Statement {
  int n;
  int m;
  std::vector<double> x_lower;
  std::vector<double> x_upper;
  std::vector<double> g_lower;
  std::vector<double> g_upper;
  int jacobian_size;
  int hessian_size;
  int index_base;
  Eval_F_CB objective;
  Eval_Grad_F_CB gradient;
  Eval_G_CB rows;
  Eval_Jac_G_CB jacobian;
  Eval_H_CB hessian;
  Intermediate_CB intermediate = nullptr;
  double objective_factor = 1;
  std::vector<double> x_factors;  ///< Empty if there are none, as are the rows'.
  std::vector<double> g_factors;
};

/// Why a solve cannot begin, with the status that Ipopt gives for it.
class Refusal : public std::runtime_error {
 public:
  Refusal(ApplicationReturnStatus status, const std::string& why) : std::runtime_error(why), status(status) {}

  ApplicationReturnStatus status;
};

}  // namespace keel::ipopt
