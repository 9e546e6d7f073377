// Options under Keel's names and Ipopt's, checked as they come and given to a solver later.
#pragma once

#include <keel/keel.h>

#include <string>
#include <string_view>
#include <vector>

#include "ipopt/request.hpp"

namespace keel::ipopt {

/// Later settings win. Members throw std::invalid_argument with the cause, and then change nothing.
class Options {
 public:
  enum class Defaults { keel, ipopt };

  explicit Options(Defaults defaults);

  /// Where both solvers have the name, it is Keel's option unless the value is one of Ipopt's.
  void set(std::string_view name, std::string_view value);
  /// Reads a file in the format of Keel's options files or of ipopt.opt.
  void read(const std::string& path);
  /// Reads the file that option_file_name names. That comes last, since in Ipopt it wins.
  void read_option_file();

  [[nodiscard]] const Request& request() const { return request_; }
  /// The value of one of Keel's options, before Ipopt's tolerances are counted.
  [[nodiscard]] std::string value_of(const char* name) const;
  /// What the user should be told: which options have no effect, and what became of files.
  [[nodiscard]] std::vector<std::string> remarks() const;
  void apply(keel_solver* solver, const RowBounds& rows) const;

 private:
  void set_native(const std::string& name, std::string_view value, std::string_view choices);

  Request request_;
  std::vector<std::string> remarks_;
};

}  // namespace keel::ipopt
