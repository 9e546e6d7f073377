#include "nl_reader.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstring>
#include <string_view>

#include "failure.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

/// The AMPL library trusts its input, and some damage makes it fault. While this lives, that is reported as such.
class FaultGuard {
 public:
  FaultGuard() {
    stack_t stack{.ss_sp = stack_.data(), .ss_flags = 0, .ss_size = stack_.size()};
    sigaltstack(&stack, &old_stack_);
    struct sigaction action {};
    action.sa_handler = report;
    action.sa_flags = SA_ONSTACK;
    for (std::size_t k = 0; k < kSignals.size(); ++k) sigaction(kSignals[k], &action, &old_actions_[k]);
  }
  FaultGuard(const FaultGuard&) = delete;
  FaultGuard& operator=(const FaultGuard&) = delete;
  ~FaultGuard() {
    for (std::size_t k = 0; k < kSignals.size(); ++k) sigaction(kSignals[k], &old_actions_[k], nullptr);
    sigaltstack(&old_stack_, nullptr);
  }

 private:
  static constexpr std::array kSignals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

  static void report(int /*signal*/) {
    constexpr std::string_view kMessage = "keel: the .nl file is damaged: the AMPL library cannot read it\n";
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
    _exit(2);
  }

  std::array<char, 1U << 16U> stack_;
  stack_t old_stack_{};
  std::array<struct sigaction, kSignals.size()> old_actions_{};
};

void refuse_unsupported(const ASL* asl, const std::string& file) {
  if (const int integers = nbv + niv + nlvbi + nlvci + nlvoi; integers > 0) {
    throw Failure(file + " has " + std::to_string(integers) +
                  " integer variables, and Keel solves only continuous problems; relax them first");
  }
  if (n_lcon > 0) throw Failure(file + " has logical constraints, which Keel does not solve");
}

/// The reader takes the end of the file for the end of the model, so a file cut between two segments passes it.
const char* missing_part(ASL* asl) {
  std::size_t jacobian_entries = 0;
  for (int i = 0; i < n_con; ++i) {
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
      if (entry->varno < 0 || entry->varno >= n_var || entry->goff < 0 || entry->goff >= nzc) return "Jacobian";
      ++jacobian_entries;
    }
  }
  if (jacobian_entries != static_cast<std::size_t>(nzc)) return "Jacobian";
  std::size_t gradient_entries = 0;
  for (int k = 0; k < n_obj; ++k) {
    for (const ograd* entry = Ograd[k]; entry != nullptr; entry = entry->next) {
      if (entry->varno < 0 || entry->varno >= n_var) return "objective gradient";
      ++gradient_entries;
    }
  }
  if (gradient_entries != static_cast<std::size_t>(nzo)) return "objective gradient";
  if (std::isnan(LUv[0])) return "list of variable bounds";
  return n_con > 0 && std::isnan(LUrhs[0]) ? "list of row bounds" : nullptr;
}

real* unread_bounds(ASL* asl, int count) {
  auto* bounds = static_cast<real*>(M1alloc((2 * static_cast<std::size_t>(count) + 1) * sizeof(real)));
  std::fill_n(bounds, 2 * static_cast<std::size_t>(count) + 1, std::nan(""));
  return bounds;
}

void read_into(ASL* asl, const std::string& stub, Derivatives derivatives) {
  const std::string file = std::string(stub).append(stub.ends_with(".nl") ? "" : ".nl");
  const FaultGuard guard;
  return_nofile = 1;
  want_xpi0 = 3;
  FILE* nl = nullptr;
  if (!survives(asl, [&] { nl = jac0dim(stub.c_str(), static_cast<ftnlen>(stub.size())); })) {
    throw Failure(file + " is damaged or is no .nl file: its header cannot be read");
  }
  if (nl == nullptr) throw Failure("cannot open " + file + ": " + std::strerror(errno));
  refuse_unsupported(asl, file);
  int error = ASL_readerr_corrupt;
  survives(asl, [&] {
    LUv = unread_bounds(asl, n_var);
    LUrhs = unread_bounds(asl, n_con);
    cvar = static_cast<int*>(M1zapalloc((static_cast<std::size_t>(n_con) + 1) * sizeof(int)));
    constexpr int kFlags = ASL_return_read_err | ASL_no_linear_cc_rhs_adjust;
    error = derivatives == Derivatives::second ? pfgh_read(nl, kFlags | ASL_findgroups) : fg_read(nl, kFlags);
  });
  if (error == ASL_readerr_unavail || error == ASL_readerr_argerr) {
    throw Failure(file + " calls an imported function that is not available as it is called; see AMPLFUNC");
  }
  if (error == ASL_readerr_CLP)
    throw Failure(file + " uses constraint-programming operators, which Keel does not solve");
  if (error != ASL_readerr_none) throw Failure(file + " is damaged");
  if (const char* part = missing_part(asl)) throw Failure(file + " is damaged: its " + part + " is incomplete");
}

}  // namespace

ASL* read_nl(const std::string& stub, Derivatives derivatives) {
  ASL* asl = ASL_alloc(derivatives == Derivatives::second ? ASL_read_pfgh : ASL_read_fg);
  read_into(asl, stub, derivatives);
  return asl;
}

}  // namespace keel::cli
