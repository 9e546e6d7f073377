// nl_probe MODEL: evaluates a model of two variables. Each line of input is a function's name and a point, and each
// line of output is 1 or 0, for defined or not, and the values. The Hessian is that of the sum of all functions.
#include <array>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

#include "cli/nl_evaluator.hpp"

int main(int /*argc*/, char** argv) {
  keel::cli::NlEvaluator model(argv[1]);
  const keel::cli::Entries jacobian = model.jacobian_entries();
  const keel::cli::Entries hessian = model.find_hessian_entries();
  const std::vector<double> ones(jacobian.rows.size(), 1);
  std::string name;
  std::array<double, 2> x{};
  while (std::cin >> name >> x[0] >> x[1]) {
    std::vector<double> out(jacobian.rows.size() + hessian.rows.size() + x.size());
    bool defined = false;
    if (name == "objective") defined = model.objective(x.data(), out.data());
    if (name == "gradient") defined = model.gradient(x.data(), out.data());
    if (name == "rows") defined = model.rows(x.data(), out.data());
    if (name == "jacobian") defined = model.jacobian(x.data(), out.data());
    if (name == "hessian") defined = model.hessian(x.data(), 1, ones.data(), out.data());
    std::printf("%d", defined ? 1 : 0);
    for (const double value : out) std::printf(" %.17g", value);
    std::puts("");
  }
}
