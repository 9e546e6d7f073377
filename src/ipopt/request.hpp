// What a set of options asks for, once Ipopt's names are translated.
#pragma once

#include <keel/keel.h>

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace keel::ipopt {

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

struct Assignment {
  std::string name;
  std::string value;
};

/// Ipopt has four limits for an ending, where Keel has one tolerance. Its limit on the rows is in their own units.
struct Tolerance {
  double usual;                   ///< The default of Keel's tolerance, and of Ipopt's overall limit.
  double loosest;                 ///< The default of Ipopt's limits on the rows and on complementarity.
  std::optional<double> overall;  ///< Unless Keel's own option came later.
  std::optional<double> rows;
  double dual = kNoLimit;
  double complementarity = kNoLimit;

  /// Keel's tolerance, given the value of its own option and the largest size that it divides a violation by.
  [[nodiscard]] double combined(double own, double row_size) const;
};

struct Request {
  std::vector<Assignment> native;   ///< Keel's own options, in order.
  std::vector<std::string> unused;  ///< As name=value, the options that have no effect.
  Tolerance solved{.usual = 1e-8, .loosest = 1e-4};
  Tolerance acceptable{.usual = 1e-6, .loosest = 1e-2};
  double cpu_seconds = kNoLimit;
  double wall_seconds = kNoLimit;
  std::optional<bool> warm_start;
  std::optional<bool> user_scaling;
  bool reverses_sense = false;
  std::optional<double> lower_infinity;
  std::optional<double> upper_infinity;
  bool differenced_gradient = false;
  bool differenced_jacobian = false;
  std::string output_file;
  int file_verbosity = 2;
  bool appends_to_file = false;
  std::optional<std::string> option_file;

  /// Takes the defaults in which Ipopt differs: of infinite bounds, the limits on the rows, and the options file.
  void assume_ipopt();

  /// Makes the bounds infinite that the options call so. Throws std::invalid_argument for one that they call finite
  /// and Keel cannot hold.
  void drop_infinite(std::span<double> lower, std::span<double> upper) const;
};

/// A status, and the reason for it.
struct Verdict {
  keel_status status;
  std::string message;
};

/// Says that the bounds of a variable or a row cross, which makes a problem infeasible.
std::string crossing_of(const std::string& name, double lower, double upper);

/// The rows of a problem, as Ipopt's limits on their violation see them. `sizes` may be empty.
struct RowBounds {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> sizes;

  /// The most that Keel's test divides a violation by.
  [[nodiscard]] double largest_size() const;
  /// How far row i is outside its bounds at this value.
  [[nodiscard]] double violation(std::size_t i, double value) const;
  /// The lower verdict that is due if the rows, at these values, are violated by more than the request allows.
  [[nodiscard]] std::optional<Verdict> review(keel_status status, std::span<const double> values,
                                              const Request& request) const;
};

}  // namespace keel::ipopt
