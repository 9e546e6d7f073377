// libkeel-ipopt, through Ipopt's C interface alone.
#include <IpStdCInterface.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "support/check.hpp"

namespace {

constexpr double kNone = 1e19;

/// Minimize sign (a^2 + b^2 + c^2 + d^2 + a d + b d) with a >= 1, b <= -3, the row c^3 >= 8 and the row d = 1.
/// The solution is (1, -3, 2, 1), where the gradient is sign (3, -5, 4, 0).
struct Client {
  Values x_lower{1, -kNone, -kNone, -kNone};
  Values x_upper{kNone, -3, kNone, kNone};
  Values g_lower{8, 1};
  Values g_upper{kNone, 1};
  double sign = 1;
  int base = 0;
  std::vector<std::pair<std::string, std::string>> options{{"print_level", "0"}};
  /// Is asked before each callback, with its name, and gives its return value.
  std::function<bool(const std::string&)> allows = [](const std::string&) { return true; };
  std::function<bool(int iteration, double objective)> on_iteration = [](int, double) { return true; };
  std::function<void(IpoptProblem)> prepare = [](IpoptProblem) {};

  Values x{3, -5, 4, 0};
  Values g{0, 0};
  Values y{0, 0};
  Values z_lower{0, 0, 0, 0};
  Values z_upper{0, 0, 0, 0};
  double objective = 0;
  int iterations = -1;
  int wrong_flags = 0;
  int repeats = 0;  ///< Calls with new_x false.
  IpoptProblem problem = nullptr;

  ApplicationReturnStatus solve();
  void set(const char* name, const char* value) { options.emplace_back(name, value); }

  /// Checks a flag against the values that came before, which it then replaces.
  void note(Values& last, const double* values, int count, bool is_new) {
    const Values now(values, values + count);
    const bool is_same = now.size() == last.size() && std::memcmp(values, last.data(), count * sizeof(double)) == 0;
    wrong_flags += is_new == is_same ? 1 : 0;
    repeats += is_new ? 0 : 1;
    last = now;
  }
  Values last_x;
  Values last_y;
};

Client& client_at(void* data, const double* x, bool new_x) {
  Client& client = *static_cast<Client*>(data);
  if (x != nullptr) client.note(client.last_x, x, 4, new_x);
  return client;
}

void write_pattern(const Client& client, std::initializer_list<std::pair<int, int>> entries, int* rows, int* columns) {
  for (const auto& [row, column] : entries) {
    *rows++ = row + client.base;
    *columns++ = column + client.base;
  }
}

bool eval_f(int /*n*/, double* x, bool new_x, double* f, void* data) {
  Client& client = client_at(data, x, new_x);
  *f = client.sign * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] + (x[0] + x[1]) * x[3]);
  x[0] = std::nan("");  // The array is not const, and must be nobody else's.
  return client.allows("f");
}

bool eval_grad_f(int /*n*/, double* x, bool new_x, double* out, void* data) {
  Client& client = client_at(data, x, new_x);
  const Values gradient{2 * x[0] + x[3], 2 * x[1] + x[3], 2 * x[2], 2 * x[3] + x[0] + x[1]};
  for (const double entry : gradient) *out++ = client.sign * entry;
  return client.allows("gradient");
}

bool eval_g(int /*n*/, double* x, bool new_x, int /*m*/, double* g, void* data) {
  g[0] = x[2] * x[2] * x[2];
  g[1] = x[3];
  return client_at(data, x, new_x).allows("g");
}

bool eval_jac_g(int /*n*/, double* x, bool new_x, int /*m*/, int /*count*/, int* rows, int* columns, double* out,
                void* data) {
  Client& client = client_at(data, x, new_x);
  if (out == nullptr) {
    write_pattern(client, {{0, 2}, {1, 3}, {0, 2}}, rows, columns);
    return client.allows("jacobian pattern");
  }
  std::ranges::copy(Values{x[2] * x[2], 1, 2 * x[2] * x[2]}, out);
  return client.allows("jacobian");
}

// Its entries lie on both sides of the diagonal.
bool eval_h(int /*n*/, double* x, bool new_x, double weight, int m, double* y, bool new_y, int /*count*/, int* rows,
            int* columns, double* out, void* data) {
  Client& client = client_at(data, x, new_x);
  if (out == nullptr) {
    write_pattern(client, {{0, 0}, {1, 1}, {2, 2}, {3, 3}, {0, 3}, {3, 1}}, rows, columns);
    return client.allows("hessian pattern");
  }
  client.note(client.last_y, y, m, new_y);
  const double w = client.sign * weight;
  std::ranges::copy(Values{2 * w, 2 * w, 2 * w + 6 * x[2] * y[0], 2 * w, w, w}, out);
  return client.allows("hessian");
}

bool intermediate(int /*mode*/, int iteration, double objective, double, double, double, double, double, double, double,
                  int, void* data) {
  Client& client = *static_cast<Client*>(data);
  client.wrong_flags += iteration != ++client.iterations ? 1 : 0;
  return client.on_iteration(iteration, objective);
}

ApplicationReturnStatus Client::solve() {
  problem = CreateIpoptProblem(4, x_lower.data(), x_upper.data(), 2, g_lower.data(), g_upper.data(), 3, 6, base, eval_f,
                               eval_g, eval_grad_f, eval_jac_g, eval_h);
  for (auto& [name, value] : options) assert_true(AddIpoptStrOption(problem, name.data(), value.data()));
  SetIntermediateCallback(problem, intermediate);
  prepare(problem);
  iterations = -1;
  last_x = last_y = {};
  const ApplicationReturnStatus status =
      IpoptSolve(problem, x.data(), g.data(), &objective, y.data(), z_lower.data(), z_upper.data(), this);
  FreeIpoptProblem(problem);
  assert_int_equal(wrong_flags, 0);
  return status;
}

void assert_solves(Client& client) {
  const double s = client.sign;
  assert_int_equal(client.solve(), Solve_Succeeded);
  assert_near(client.x, {1, -3, 2, 1}, 1e-6);
  assert_near(client.g, {8, 1}, 1e-6);
  assert_near(client.objective, 13 * s, 1e-6);
  assert_near(client.y, {-s / 3, 0}, 1e-6);
  assert_near(client.z_lower, {3 * s, 0, 0, 0}, 1e-6);
  assert_near(client.z_upper, {0, 5 * s, 0, 0}, 1e-6);
}

int status_with(const std::function<void(Client&)>& change) {
  Client client;
  change(client);
  return client.solve();
}

int status_without(const std::string& callback) {
  return status_with([&](Client& c) { c.allows = [&](const std::string& name) { return name != callback; }; });
}

char* text(const char* literal) { return const_cast<char*>(literal); }

/// Makes a new folder the working one for as long as it lives.
class ScratchFolder {
 public:
  ScratchFolder() { std::filesystem::current_path(mkdtemp(path_.data())); }
  ~ScratchFolder() {
    std::filesystem::current_path(before_);
    std::filesystem::remove_all(path_);
  }

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
  std::string path_ = std::filesystem::temp_directory_path() / "keel-ipopt-XXXXXX";
};

}  // namespace

TEST(multipliers_have_the_signs_of_ipopt_and_new_x_is_true_to_its_name) {
  for (const int base : {0, 1}) {
    for (const char* method : {"auto", "lcl"}) {
      Client client{.base = base};
      client.set("method", method);
      assert_solves(client);
      assert_true(client.repeats > client.iterations);
    }
  }
}

TEST(a_negative_factor_maximizes) {
  Client by_option{.sign = -1};
  by_option.set("obj_scaling_factor", "-1e-9");
  assert_solves(by_option);
  const auto scale = [](IpoptProblem problem) {
    SetIpoptProblemScaling(problem, -0.1, Values{1, 0.3, 0.5, 1}.data(), Values{0.1, 1}.data());
  };
  Client by_call{.sign = -1, .prepare = scale};
  by_call.set("nlp_scaling_method", "user-scaling");
  assert_solves(by_call);
  Client without_the_option{.prepare = scale};
  assert_solves(without_the_option);
}

TEST(approximated_derivatives_are_not_asked_for) {
  for (const auto& [option, callback] :
       std::vector<std::pair<const char*, std::string>>{{"hessian_approximation", "hessian"},
                                                        {"gradient_approximation", "gradient"},
                                                        {"jacobian_approximation", "jacobian"}}) {
    Client client;
    client.set(option, callback == "hessian" ? "limited-memory" : "finite-difference-values");
    int calls = 0;
    client.allows = [&, &callback = callback](const std::string& name) {
      calls += name.starts_with(callback) && name != "jacobian pattern" ? 1 : 0;
      return true;
    };
    assert_solves(client);
    assert_int_equal(calls, 0);
  }
}

TEST(multipliers_are_read_only_for_a_warm_start) {
  Client client;
  assert_solves(client);
  client.set("max_iter", "1");
  Client cold = client;
  cold.y[0] = std::nan("");
  assert_int_equal(cold.solve(), Maximum_Iterations_Exceeded);
  client.set("warm_start_init_point", "yes");
  Client swapped = client;
  std::ranges::transform(swapped.z_lower, swapped.z_lower.begin(), std::negate<>());
  swapped.set("max_iter", "0");
  assert_int_equal(swapped.solve(), Maximum_Iterations_Exceeded);
  client.z_lower[3] = std::nan("");  // There is no such bound.
  assert_solves(client);
}

TEST(each_ending_has_the_status_of_ipopt) {
  assert_int_equal(status_with([](Client& c) { c.x_upper[3] = 0.5; }), Infeasible_Problem_Detected);
  assert_int_equal(status_with([](Client& c) { c.x_upper[0] = 0; }), Infeasible_Problem_Detected);
  assert_int_equal(status_with([](Client& c) { c.g_upper[1] = 0; }), Infeasible_Problem_Detected);
  assert_int_equal(status_with([](Client& c) { c.sign = -1; }), Diverging_Iterates);
  assert_int_equal(status_with([](Client& c) { c.set("max_cpu_time", "1e-300"); }), Maximum_CpuTime_Exceeded);
  assert_int_equal(status_with([](Client& c) { c.set("max_wall_time", "1e-300"); }), Maximum_WallTime_Exceeded);
  assert_int_equal(status_with([](Client& c) { c.x[0] = std::nan(""); }), Invalid_Problem_Definition);
  assert_int_equal(status_with([](Client& c) { c.set("method", "lm-projected"); }), Invalid_Problem_Definition);
  assert_int_equal(status_with([](Client& c) { c.prepare = [&](IpoptProblem) { c.base = 1; }; }),
                   Invalid_Problem_Definition);
  for (const char* callback : {"f", "gradient", "g", "jacobian", "hessian"})
    assert_int_equal(status_without(callback), Invalid_Number_Detected);
  assert_int_equal(status_without("jacobian pattern"), Unrecoverable_Exception);
  assert_int_equal(status_without("hessian pattern"), Invalid_Option);
}

TEST(a_callback_may_fail_once) {
  for (const std::string callback : {"f", "g", "hessian"}) {
    Client client;
    bool has_failed = false;
    client.allows = [&](const std::string& name) {
      return name != callback || (client.iterations < 1 && name != "hessian") || std::exchange(has_failed, true);
    };
    assert_solves(client);
    assert_true(has_failed);
  }
}

TEST(no_exception_gets_out) {
  for (const std::string callback : {"f", "hessian", "jacobian pattern"}) {
    Client client;
    client.allows = [&](const std::string& name) {
      return name != callback ? true : throw std::invalid_argument("no");
    };
    assert_int_equal(client.solve(), NonIpopt_Exception_Thrown);
  }
}

TEST(a_stop_counts_at_any_iteration) {
  Client whole;
  assert_solves(whole);
  for (const int last : {0, 2, whole.iterations}) {
    Client client{.on_iteration = [&](int iteration, double) { return iteration < last; }};
    assert_int_equal(client.solve(), User_Requested_Stop);
    assert_int_equal(client.iterations, last);
    assert_near(client.g, {std::pow(client.x[2], 3), client.x[3]}, 1e-12);
  }
}

TEST(the_iterate_and_its_violations_agree) {
  Client client{.base = 1};
  int checked = 0;
  client.on_iteration = [&](int, double objective) {
    Values x(4), z_lower(4), z_upper(4), below(4, 1), above(4, 1), lower(4), upper(4), gradient(4);
    Values g(2), y(2), violations(2), products(2);
    assert_true(GetIpoptCurrentIterate(client.problem, false, 4, x.data(), z_lower.data(), z_upper.data(), 2, g.data(),
                                       y.data()));
    assert_true(GetIpoptCurrentViolations(client.problem, false, 4, below.data(), above.data(), lower.data(),
                                          upper.data(), gradient.data(), 2, violations.data(), products.data()));
    const auto [a, b, c, d] = std::array{x[0], x[1], x[2], x[3]};
    assert_near(objective, a * a + b * b + c * c + d * d + (a + b) * d, 1e-12);
    assert_near(g, {c * c * c, d}, 1e-12);
    assert_near(below, Values(4), 0);
    assert_near(above, Values(4), 0);
    assert_near(lower, {z_lower[0] * (a - 1), 0, 0, 0}, 1e-12);
    assert_near(upper, {0, z_upper[1] * (-3 - b), 0, 0}, 1e-12);
    assert_near(gradient,
                {2 * a + d - z_lower[0], 2 * b + d + z_upper[1], 2 * c + 3 * c * c * y[0], 2 * d + a + b + y[1]},
                1e-12);
    assert_near(violations, {std::max(8 - g[0], 0.0), std::abs(d - 1)}, 1e-12);
    assert_near(products, {std::max(-y[0], 0.0) * (g[0] - 8), y[1] * (1 - d)}, 1e-12);
    assert_false(GetIpoptCurrentIterate(client.problem, false, 3, x.data(), nullptr, nullptr, 2, nullptr, nullptr));
    assert_true(GetIpoptCurrentIterate(client.problem, true, 4, x.data(), nullptr, nullptr, -1, nullptr, nullptr));
    assert_int_equal(IpoptSolve(client.problem, x.data(), nullptr, nullptr, nullptr, nullptr, nullptr, &client),
                     Invalid_Problem_Definition);
    return ++checked > 0;
  };
  client.prepare = [&](IpoptProblem problem) {
    assert_false(GetIpoptCurrentIterate(problem, false, 4, client.x.data(), nullptr, nullptr, 2, nullptr, nullptr));
  };
  assert_solves(client);
  assert_true(checked > 2);
}

TEST(bad_arguments_are_refused) {
  Client c;
  const auto create = [&](int n, double* lower, int m, int entries, int base, Eval_G_CB rows) {
    IpoptProblem problem = CreateIpoptProblem(n, lower, c.x_upper.data(), m, c.g_lower.data(), c.g_upper.data(),
                                              entries, 0, base, eval_f, rows, eval_grad_f, eval_jac_g, nullptr);
    FreeIpoptProblem(problem);
    return problem != nullptr;
  };
  assert_true(create(4, c.x_lower.data(), 2, 3, 0, eval_g));
  assert_true(create(4, c.x_lower.data(), 0, 0, 0, nullptr));
  assert_false(create(0, c.x_lower.data(), 2, 3, 0, eval_g));
  assert_false(create(4, nullptr, 2, 3, 0, eval_g));
  assert_false(create(4, c.x_lower.data(), 0, 3, 0, eval_g));
  assert_false(create(4, c.x_lower.data(), 2, 3, 2, eval_g));
  assert_false(create(4, c.x_lower.data(), 2, 3, 0, nullptr));
  assert_false(AddIpoptIntOption(nullptr, text("max_iter"), 1));
  c.prepare = [](IpoptProblem problem) {
    assert_false(AddIpoptIntOption(problem, text("max_itr"), 0));
    assert_false(AddIpoptNumOption(problem, text("max_iter"), 0.5));
    assert_false(AddIpoptStrOption(problem, text("mu_strategy"), nullptr));
    assert_false(AddIpoptNumOption(problem, nullptr, 1));
    assert_false(OpenIpoptOutputFile(problem, text("absent/log"), 5));
    assert_int_equal(IpoptSolve(problem, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr),
                     Invalid_Problem_Definition);
  };
  assert_solves(c);
}

TEST(the_options_file_wins_and_the_output_file_gets_the_log) {
  const ScratchFolder folder;
  std::ofstream("ipopt.opt") << "max_iter 1\n";
  std::ofstream("log") << "old\n";
  Client client{.prepare = [](IpoptProblem problem) { assert_true(OpenIpoptOutputFile(problem, text("log"), 5)); }};
  client.set("max_iter", "100");
  assert_int_equal(client.solve(), Maximum_Iterations_Exceeded);
  std::ifstream log("log");
  const std::string logged(std::istreambuf_iterator<char>(log), {});
  assert_true(logged.starts_with("Using the options in ipopt.opt"));
  assert_mentions(logged, "max_iterations = 1");

  std::ofstream("ipopt.opt") << "max_itr 1\n";
  const Values start = client.x;
  assert_int_equal(client.solve(), Invalid_Option);
  assert_near(client.x, start, 0);
  client.set("option_file_name", "");
  assert_solves(client);
}
