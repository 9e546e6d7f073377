#include "nl_reader.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <climits>
#include <cmath>
#include <csignal>
#include <cstdarg>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <utility>

#include "failure.hpp"
#include "imported_functions.hpp"
#include "linear_terms.hpp"
#include "nl_file.hpp"
#include "suffixes.hpp"
#include "unsupported.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

constexpr long kHeaderLines = 10;

/// The line of the last record that the library has scanned, or 0 while it reads the header.
long line_reached = 0;

/// The AMPL library trusts its input, and some damage makes it fault or exit. While this lives, either is reported as
/// damage.
class FaultGuard {
 public:
  FaultGuard() {
    stack_t stack{.ss_sp = stack_.data(), .ss_flags = 0, .ss_size = stack_.size()};
    sigaltstack(&stack, &old_stack_);
    struct sigaction action {};
    action.sa_handler = report;
    action.sa_flags = SA_ONSTACK;
    for (std::size_t k = 0; k < kSignals.size(); ++k) sigaction(kSignals[k], &action, &old_actions_[k]);
    [[maybe_unused]] static const int registered = std::atexit([] {
      if (is_on_guard) report(0);
    });
    is_on_guard = true;
  }
  FaultGuard(const FaultGuard&) = delete;
  FaultGuard& operator=(const FaultGuard&) = delete;
  ~FaultGuard() {
    is_on_guard = false;
    for (std::size_t k = 0; k < kSignals.size(); ++k) sigaction(kSignals[k], &old_actions_[k], nullptr);
    sigaltstack(&old_stack_, nullptr);
  }

 private:
  static constexpr std::array kSignals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  static inline bool is_on_guard = false;

  static void report(int /*signal*/) {
    const auto say = [](std::string_view text) {
      [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
    };
    std::array<char, 24> digits{};
    say("keel: the .nl file is damaged: the AMPL library cannot read it ");
    say(line_reached == 0 ? "up to line " : "from line ");
    say({digits.data(), std::to_chars(digits.begin(), digits.end(), std::max(line_reached, kHeaderLines)).ptr});
    say("\n");
    _exit(2);
  }

  std::array<char, 1U << 16U> stack_;
  stack_t old_stack_{};
  std::array<struct sigaction, kSignals.size()> old_actions_{};
};

/// The reader sizes its arrays by the header, unchecked. Each thing that is counted takes at least a byte of the file.
/// Returns the first line with a count that cannot be right, or 0.
int impossible_header_line(const ASL* asl, FILE* nl) {
  struct stat status {};
  const bool has_size = fstat(fileno(nl), &status) == 0 && S_ISREG(status.st_mode);
  const int64_t bytes = has_size ? std::min<int64_t>(status.st_size, INT_MAX) : INT_MAX;
  const auto all_within = [](std::initializer_list<int64_t> counts, int64_t limit) {
    return std::all_of(counts.begin(), counts.end(), [limit](int64_t count) { return count >= 0 && count <= limit; });
  };
  const int64_t defined_variables = int64_t{comb} + comc + como + comc1 + como1;
  if (!all_within({n_var, n_con, n_obj, n_lcon}, bytes)) return 2;
  if (!all_within({nlc, n_cc, nlcc}, n_con) || !all_within({nlo}, n_obj)) return 3;
  if (!all_within({nlnc, lnc}, n_con)) return 4;
  if (!all_within({nlvc, nlvo, nlvb}, n_var)) return 5;
  if (!all_within({nwv}, n_var) || !all_within({nfunc}, bytes)) return 6;
  if (!all_within({nbv, niv, nlvbi, nlvci, nlvoi}, n_var)) return 7;
  if (!all_within({nzc, nzo}, bytes)) return 8;
  return all_within({comb, comc, como, comc1, como1, n_var + defined_variables}, bytes) ? 0 : 10;
}

/// The reader stops where a number does, so it would take "2,5" for 2. This checks the last one that it took from a
/// line.
bool ends_cleanly(const char* line, int numbers) {
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
  const char* start = line;
  const char* end = line;
  for (int k = 0; k < numbers; ++k) {
    for (start = end; is_blank(*start);) ++start;
    for (end = start; *end != '\0' && *end != '#' && !is_blank(*end);) ++end;
  }
  if (std::all_of(start, end, [](char letter) { return letter >= '0' && letter <= '9'; })) return start != end;
#ifdef __cpp_lib_to_chars
  double value = 0;
  if (std::from_chars(start, end, value).ptr == end) return true;
#endif
  char* stop = nullptr;
  strtod(start, &stop);  // It takes a few more forms, such as a plus sign.
  return stop == end;
}

/// The reader reads every record through a function like scanf, and while this lives it watches that function. It notes
/// the operators, and fails on a variable out of range in a Jacobian's or a gradient's segment, which the reader would
/// use as an index unchecked, and on a malformed number. It also passes on a count for presume_terms, which the reader
/// clears as it begins.
class RecordWatch {
 public:
  RecordWatch(ASL* asl, int presumed_terms) : asl_(asl), library_operator_format_(asl->i.opfmt) {
    terms_to_presume = presumed_terms;
    library_scan = std::exchange(xscanf, scan);
    operator_format = library_operator_format_;
    asl->i.opfmt = operator_format.c_str();
    operators.reset();
  }
  RecordWatch(const RecordWatch&) = delete;
  RecordWatch& operator=(const RecordWatch&) = delete;
  ~RecordWatch() {
    asl_->i.xscanf_ = library_scan;
    asl_->i.opfmt = library_operator_format_;
  }

  static inline Operators operators;
  static inline std::string malformed;  ///< The line whose number ended the reading.

 private:
  static int scan(EdRead* reader, const char* format, ...) {
    if (terms_to_presume > 0) presume_terms(reader->asl, std::exchange(terms_to_presume, 0));
    const std::string_view fields = format;
    std::array<void*, 6> targets{};
    std::va_list arguments;
    va_start(arguments, format);
    const auto count = std::count(fields.begin(), fields.end(), '%');
    for (int k = 0; k < count; ++k) targets.at(k) = va_arg(arguments, void*);
    va_end(arguments);
    const char* line = reader->rl_buf + (reader->lineinc == 0 ? 1 : 0);  // After the letter of the record
    const int read =
        library_scan(reader, format, targets[0], targets[1], targets[2], targets[3], targets[4], targets[5]);
    line_reached = reader->Line;
    if (reader->asl->i.binary_nl_ == 0 && read > 0) {
      if (fields.ends_with('s') && read == count) {
        // The name of a suffix or a function runs to the end of its line, and with a blank it would be another's.
        char* name = static_cast<char*>(targets.at(read - 1));
        name[std::strcspn(name, " \t")] = '\0';
      } else if (!ends_cleanly(line, read)) {
        malformed = reader->rl_buf;
        return 0;
      }
    }
    if (format == operator_format.c_str() && read == 1) {
      const auto code = static_cast<std::size_t>(*static_cast<int*>(targets[0]));
      if (code < operators.size()) operators.set(code);
    }
    // Such a segment opens with two integers, and each entry is a variable, perhaps an offset, and a coefficient.
    const bool is_entry = fields == "%d %lf" || fields == "%d %d %lf";
    if (!is_entry) in_segment = fields == "%d %d";
    if (!is_entry || !in_segment || read < 1) return read;
    const int variable = *static_cast<int*>(targets[0]);
    return variable >= 0 && variable < reader->asl->i.n_var_ ? read : 0;
  }

  static inline int (*library_scan)(EdRead*, const char*, ...) = nullptr;
  static inline int terms_to_presume = 0;
  static inline bool in_segment = false;
  static inline std::string operator_format;  ///< A copy, so that its address tells an operator from other integers.
  ASL* asl_;
  const char* library_operator_format_;
};

/// The reader takes the end of the file for the end of the model, so a file cut between two segments passes it.
const char* missing_part(ASL* asl) {
  std::size_t jacobian_entries = 0;
  for (int i = 0; i < n_con; ++i) {
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
      if (entry->goff < 0 || entry->goff >= nzc) return "Jacobian";
      ++jacobian_entries;
    }
  }
  if (jacobian_entries != static_cast<std::size_t>(nzc)) return "Jacobian";
  std::size_t gradient_entries = 0;
  for (int k = 0; k < n_obj; ++k) {
    for (const ograd* entry = Ograd[k]; entry != nullptr; entry = entry->next) ++gradient_entries;
  }
  if (gradient_entries != static_cast<std::size_t>(nzo)) return "objective gradient";
  if (n_cc == 0 && std::any_of(cvar, cvar + n_con, [](int variable) { return variable != 0; }))
    return "header's count of complementarity rows";
  if (n_var > 0 && std::isnan(LUv[0])) return "list of variable bounds";
  return n_con > 0 && std::isnan(LUrhs[0]) ? "list of row bounds" : nullptr;
}

real* unread_bounds(ASL* asl, int count) {
  auto* bounds = static_cast<real*>(M1alloc((2 * static_cast<std::size_t>(count) + 1) * sizeof(real)));
  std::fill_n(bounds, 2 * static_cast<std::size_t>(count) + 1, std::nan(""));
  return bounds;
}

/// The first-order reader gives no derivative to a nonlinear part that is just a variable. This makes it a linear term.
void mend_bare_variables(ASL* model) {
  auto* asl = reinterpret_cast<ASL_fg*>(model);
  auto* zero = static_cast<expr_n*>(M1zapalloc(sizeof(expr_n)));
  zero->op = f_OPNUM_ASL;
  const auto mend = [&](expr*& root, auto* entry) {
    for (; entry != nullptr; entry = entry->next) {
      if (root != reinterpret_cast<expr*>(var_e + entry->varno)) continue;
      root = reinterpret_cast<expr*>(zero);
      entry->coef += 1;
    }
  };
  for (int i = 0; i < n_con; ++i) mend(con_de[i].e, Cgrad[i]);
  if (n_obj > 0) mend(obj_de[0].e, Ograd[0]);
}

/// Returns the operators that the model uses.
Operators read_into(ASL* asl, const NlFile& source, Derivatives derivatives, int presumed_terms = 0) {
  const std::string& file = source.path();
  const FaultGuard guard;
  line_reached = 0;
  want_xpi0 = 3;
  declare_suffixes(asl);
  FILE* nl = source.read_header(asl);
  if (const int line = impossible_header_line(asl, nl))
    throw Failure(file + " is damaged: the counts in its header cannot be right, on line " + std::to_string(line));
  refuse_discrete_parts(asl, file);
  line_reached = kHeaderLines;
  const RecordWatch watch(asl, presumed_terms);
  int error = ASL_readerr_corrupt;
  survives(asl, [&] {
    LUv = unread_bounds(asl, n_var);
    LUrhs = unread_bounds(asl, n_con);
    cvar = static_cast<int*>(M1zapalloc((static_cast<std::size_t>(n_con) + 1) * sizeof(int)));
    watch_imported_functions(asl);
    constexpr int kFlags = ASL_return_read_err | ASL_no_linear_cc_rhs_adjust;
    error = derivatives == Derivatives::second ? pfgh_read(nl, kFlags | ASL_findgroups) : fg_read(nl, kFlags);
  });
  if (error == ASL_readerr_unavail || error == ASL_readerr_argerr) {
    throw Failure(file + " calls an imported function that is not available as it is called; see AMPLFUNC");
  }
  if (error == ASL_readerr_CLP)
    throw Failure(file + " uses constraint-programming operators, which Keel does not solve");
  const std::string line = std::to_string(line_reached);
  if (!RecordWatch::malformed.empty())
    throw Failure(file + " is damaged: line " + line + " has a malformed number: " + RecordWatch::malformed);
  if (error != ASL_readerr_none) throw Failure(file + " is damaged on line " + line + " or just after it");
  if (const char* part = missing_part(asl))
    throw Failure(file + " is damaged: it ends after line " + line + ", and its " + part + " is incomplete");
  refuse_ordered_sets(asl, file);
  refuse_rounding(RecordWatch::operators, file);
  if (derivatives == Derivatives::first && has_logic(RecordWatch::operators)) refuse_logic_as_number(asl, file);
  if (derivatives == Derivatives::first) mend_bare_variables(asl);
  return RecordWatch::operators;
}

/// Reads the model again until it has no twins. First the table of terms grows to its full size while it is nearly
/// empty, and then it grows at other terms than before. Should all that fail, sound_source still stands guard.
void avoid_twin_terms(AslHandle& model, const NlFile& source) {
  const auto full_size = static_cast<int>(std::bit_ceil(static_cast<unsigned>(term_count(model.get()))));
  for (const int presumed_terms : {full_size, 1, 2, 3, 4, 5}) {
    if (!has_twin_terms(model.get())) return;
    model.reset(ASL_alloc(ASL_read_pfgh));
    read_into(model.get(), source, Derivatives::second, presumed_terms);
  }
}

}  // namespace

void FreeAsl::operator()(ASL* asl) const { ASL_free(&asl); }

AslHandle read_nl(const std::string& stub, Derivatives derivatives) {
  AslHandle model(ASL_alloc(derivatives == Derivatives::second ? ASL_read_pfgh : ASL_read_fg));
  const NlFile source(stub);
  if (derivatives == Derivatives::second && source.lacks_last_line_end())
    std::fprintf(stderr, "keel: warning: %s has no last line end, so it may have been cut short\n",
                 source.path().c_str());
  const Operators used = read_into(model.get(), source, derivatives);
  if (derivatives == Derivatives::second) avoid_twin_terms(model, source);
  // Only a first-order reading can check how logic is used.
  if (derivatives == Derivatives::second && has_logic(used))
    read_into(AslHandle(ASL_alloc(ASL_read_fg)).get(), source, Derivatives::first);
  set_cur_ASL(model.get());
  return model;
}

}  // namespace keel::cli
