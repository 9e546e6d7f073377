// The options of a solver. One table, in option_table.cpp, declares them all.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "linalg/analysis.hpp"
#include "methods/interior/settings.hpp"
#include "methods/lagrange/lagrange_lm.hpp"
#include "methods/lagrange/ssqp.hpp"
#include "methods/lcl/lcl.hpp"
#include "methods/lm/lm_affine.hpp"
#include "methods/lm/lm_projected.hpp"

namespace keel {

enum class MethodName { automatic, interior, lcl, ssqp, lm_penalty, lm_residual, lm_projected, lm_affine };
enum class DiagnosisLevel { automatic, none, full };
enum class HessianSource { automatic, exact, quasi_newton, differences, gauss_newton, products };

/// Every option's value in the form that the code uses. The enumerators follow the order of the table's choices.
struct Settings {
  MethodName method{};
  double tolerance = 0;
  double acceptable_tolerance = 0;
  Count max_iterations = 0;
  Count max_evaluations = 0;
  double max_seconds = 0;
  double function_precision = 0;
  int verbosity = 0;
  HessianSource hessian{};
  Index quasi_newton_memory = 0;
  bool quasi_newton_keep = false;
  bool scaling = false;
  bool leave_saddles = false;
  Backend linear_solver{};
  int threads = 1;
  bool check_derivatives = false;
  DiagnosisLevel diagnosis{};
  InteriorSettings interior;
  LclSettings lcl;
  SsqpSettings ssqp;
  LagrangeLmSettings lm;
  LmProjectedSettings lm_projected;
  LmAffineSettings lm_affine;
};

struct OptionSpec {
  enum class Type { real, integer, choice };

  /// The values that an option takes.
  struct Domain {
    Type type;
    const char* text;  ///< An interval such as "(0, 1]", or the choices, as in "no, yes".
  };

  /// The default in a paper's mode, if that is another.
  struct PaperDefault {
    const char* value = nullptr;
    const char* rules = nullptr;  ///< The option whose choice "paper" is the mode; null for that of the method in use.
  };

  const char* name;
  Domain domain;
  const char* default_value;
  void (*assign)(Settings&, double value);  ///< A choice arrives as its position.
  const char* help;
  PaperDefault paper{};

  [[nodiscard]] const char* type_name() const;
};

std::span<const OptionSpec> option_table();

/// The option that chooses between a method's rules and its paper's, or null if there is none.
const char* rules_option_of(MethodName method);

/// Names and choices are matched in any letter case. Each setter throws InputError and changes nothing on failure.
/// An option that has not been set has its default, which follows the papers' modes as they are turned on and off.
class Options {
 public:
  Options();

  void set(std::string_view name, std::string_view text);
  void set(std::string_view name, double value);
  /// The value as text that set() reads back.
  [[nodiscard]] const std::string& get(std::string_view name) const;

  [[nodiscard]] const Settings& settings() const { return settings_; }

 private:
  explicit Options(Settings settings);
  static const Settings& defaults();
  void set_text(std::size_t index, std::string_view text);
  void set_number(std::size_t index, double value);
  void mark_as_set(std::size_t index);

  Settings settings_;
  mutable std::vector<std::string> texts_;  ///< Empty for a default that nobody has asked for.
  std::vector<bool> is_set_;
};

}  // namespace keel
