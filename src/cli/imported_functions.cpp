#include "imported_functions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <new>
#include <span>

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

// A step is kStep times its argument, or times kLeastSize. Either way the error is about 1e-6 in units near 1.
constexpr double kStep = 1e-6;
constexpr double kLeastSize = 1e-4;

/// A NaN that no computation gives, which marks what a function has not written.
constexpr std::uint64_t kUnwritten = 0x7FF8'0000'4B45'454C;
bool is_unwritten(real value) { return std::bit_cast<std::uint64_t>(value) == kUnwritten; }

// The first letter of an error message says if only the first, or only the second derivatives are to blame.
constexpr char kNoGradient = '\'';
constexpr char kNoHessian = '"';

struct Habits {
  bool gave_gradient = false;
  bool refused_gradient = false;
  bool omitted_gradient = false;
  bool omitted_hessian = false;
};

/// By name, since each reading of the model loads the functions again.
std::map<std::string, Habits> habits_seen;

struct Import {
  ufunc* function;
  void* data;
  Habits& habits;
};

bool is_needed(const arglist& call, int i) { return call.dig == nullptr || call.dig[i] == 0; }

std::span<real> gradient_of(const arglist& call) { return {call.derivs, call.derivs != nullptr ? call.nr : 0U}; }
std::span<real> hessian_of(const arglist& call) {
  return {call.hes, call.hes != nullptr ? call.nr * (call.nr + 1U) / 2 : 0U};
}

/// A function may leave out the derivatives that are zero, so only one that writes none has omitted them.
bool zero_if_unwritten(std::span<real> values) {
  const bool is_omitted = !values.empty() && std::ranges::all_of(values, is_unwritten);
  std::ranges::replace_if(values, is_unwritten, 0.0);
  return is_omitted;
}

real call_marked(const Import& import, arglist& call) {
  std::ranges::fill(gradient_of(call), std::bit_cast<real>(kUnwritten));
  std::ranges::fill(hessian_of(call), std::bit_cast<real>(kUnwritten));
  call.Errmsg = nullptr;
  return import.function(&call);
}

/// `call` holds the gradient at its arguments. Where it is undefined on both sides, a column is NaN.
void difference_gradient(const Import& import, const arglist& call) {
  std::vector<real> arguments(call.nr);
  std::vector<real> gradient(call.nr);
  arglist moved = call;
  moved.ra = arguments.data();
  moved.derivs = gradient.data();
  moved.hes = nullptr;
  for (int j = 0; j < call.nr; ++j) {
    if (!is_needed(call, j)) continue;
    real step = std::nan("");
    for (const double side : {1, -1}) {
      std::copy_n(call.ra, call.nr, arguments.begin());
      arguments[j] += side * kStep * std::max(std::abs(call.ra[j]), kLeastSize);
      const real tried = arguments[j] - call.ra[j];
      if (!std::isfinite(call_marked(import, moved)) || moved.Errmsg != nullptr) continue;
      step = tried;
      break;
    }
    zero_if_unwritten(gradient);
    for (int i = 0; i <= j; ++i)
      call.hes[i + j * (j + 1) / 2] = is_needed(call, i) ? (gradient[i] - call.derivs[i]) / step : 0;
  }
}

real call_watched(arglist* asked) {
  const Import& import = *static_cast<Import*>(asked->funcinfo);
  arglist call = *asked;
  call.funcinfo = import.data;
  real value = call_marked(import, call);
  const bool refused_hessian = call.hes != nullptr && call.Errmsg != nullptr && call.Errmsg[0] == kNoHessian;
  const bool lacks_hessian = zero_if_unwritten(hessian_of(call)) || refused_hessian;
  if (refused_hessian) {
    call.hes = nullptr;
    value = call_marked(import, call);
    call.hes = asked->hes;
  }
  asked->Errmsg = call.Errmsg;
  const bool lacks_gradient = zero_if_unwritten(gradient_of(call));
  // The library keeps the value of a call that refuses only derivatives, but the function need not have computed it.
  if (call.Errmsg != nullptr && call.Errmsg[0] == kNoGradient) {
    arglist bare = call;
    bare.derivs = bare.hes = nullptr;
    value = call_marked(import, bare);
    if (bare.Errmsg != nullptr) asked->Errmsg = bare.Errmsg;
  }
  bool needs_gradient = false;
  for (int i = 0; i < std::ssize(gradient_of(call)); ++i) needs_gradient |= is_needed(call, i);
  if (!needs_gradient) return value;
  if (call.Errmsg != nullptr) {
    import.habits.refused_gradient |= call.Errmsg[0] == kNoGradient;
  } else if (lacks_gradient) {
    import.habits.omitted_gradient = true;
  } else {
    import.habits.gave_gradient = true;
    import.habits.omitted_hessian |= lacks_hessian;
    if (lacks_hessian) difference_gradient(import, call);
  }
  return value;
}

std::vector<std::string> imports_where(bool (*test)(const Habits&)) {
  std::vector<std::string> names;
  for (const auto& [name, habits] : habits_seen) {
    if (test(habits)) names.push_back(name);
  }
  return names;
}

}  // namespace

void watch_imported_functions(ASL* asl) {
  if (nfunc == 0) return;
  func_add(asl);
  for (func_info* entry = funcsfirst; entry != nullptr; entry = entry->fnext) {
    if ((entry->ftype & ~(FUNCADD_STRING_ARGS | FUNCADD_NO_DUPWARN)) != FUNCADD_REAL_VALUED) continue;
    entry->funcinfo = new (M1alloc(sizeof(Import))) Import{entry->funcp, entry->funcinfo, habits_seen[entry->name]};
    entry->funcp = call_watched;
  }
}

std::vector<std::string> imports_without_gradient() {
  return imports_where(
      [](const Habits& seen) { return seen.omitted_gradient || (seen.refused_gradient && !seen.gave_gradient); });
}

std::vector<std::string> imports_without_hessian() {
  return imports_where([](const Habits& seen) { return seen.omitted_hessian; });
}

}  // namespace keel::cli
