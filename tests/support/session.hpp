// A problem and its solver, driven through the C API.
#pragma once

#include <keel/keel.h>

#include <functional>
#include <string>
#include <utility>

#include "support/check.hpp"
#include "support/jet.hpp"

inline constexpr double kInf = KEEL_INFINITY;

using OptionList = std::vector<std::pair<std::string, std::string>>;

/// Owns the handles, and reads results.
class Session {
 public:
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  keel_status solve() const { return keel_solver_solve(solver); }
  void set(const OptionList& options) const;
  /// Sends the log to `log`.
  void record_log();

  [[nodiscard]] Values x() const { return read(keel_solver_get_x, "variables"); }
  [[nodiscard]] Values y() const { return read(keel_solver_get_y, "rows"); }
  [[nodiscard]] Values z() const { return read(keel_solver_get_z, "variables"); }
  [[nodiscard]] double real(const char* name) const;
  [[nodiscard]] int64_t integer(const char* name) const;
  [[nodiscard]] std::string text(const char* name) const;
  [[nodiscard]] std::string message() const { return keel_solver_message(solver); }

  keel_problem* problem = nullptr;
  keel_solver* solver = nullptr;
  std::string log;

 protected:
  Session() = default;

 private:
  [[nodiscard]] Values read(keel_error (*get)(const keel_solver*, double*), const char* size_name) const;
};

/// A small program as formulas. Empty bounds are the API's defaults.
struct Program {
  Values start;
  std::function<Jet(const Jets&)> objective;
  std::function<Jets(const Jets&)> rows;
  Values row_lower;
  Values row_upper;
  Values lower;
  Values upper;
  std::vector<int32_t> linear_rows;
  bool maximize = false;
};

/// How many orders of derivatives the callbacks supply.
enum class Derivatives { none, first, second };

/// A Program with dense callbacks, which fail the test if they are called outside the bounds.
class DenseSession : public Session {
 public:
  explicit DenseSession(Program statement, const char* method = nullptr, const OptionList& options = {},
                        Derivatives derivatives = Derivatives::second);
  ~DenseSession();
  DenseSession(const DenseSession&) = delete;
  DenseSession& operator=(const DenseSession&) = delete;

  /// The largest entry of grad f + J'y + z, computed here from the formulas.
  [[nodiscard]] double lagrangian_gradient() const;
  [[nodiscard]] double violation() const;

  Program program;
  /// Called before each evaluation; its code is what the callback returns.
  std::function<int(const Values& x)> before_evaluation;

 private:
  static int objective(const double* x, double* out, void* data);
  static int gradient(const double* x, double* out, void* data);
  static int rows(const double* x, double* out, void* data);
  static int jacobian(const double* x, double* out, void* data);
  static int hessian(const double* x, double weight, const double* y, double* out, void* data);

  int admit(const double* x);

  int n_;
  int calls_outside_bounds_ = 0;
};

Jets constants(const double* x, int n);
Jets variables(const double* x, int n);
Jet lagrangian(const Program& program, const Jets& x, double weight, const double* y);
inline const double* data_or_null(const Values& values) { return values.empty() ? nullptr : values.data(); }
