#include "nl_evaluator.hpp"

#include <algorithm>
#include <limits>

#include "defined_variables.hpp"

// Last, since it defines many common words as macros.
#include "asl_library.hpp"

namespace keel::cli {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

// Values of the library's want_derivs. By default it notes an error in a derivative and reports it later, but it loses
// the note if a linear function was the first to be evaluated at that point.
constexpr int kNoDerivatives = 0;
constexpr int kDerivativesThatFailAtOnce = 3;

/// The library's congrd_mode that puts a row's gradient in its places in the Jacobian.
constexpr int kIntoJacobian = 2;

/// The AMPL library takes its inputs as writable, and does not write to them.
real* input(const double* values) { return const_cast<real*>(values); }

/// The library evaluates the defined variables only when x changes, even if an error cut that work short.
void forget_point(ASL* asl) {
  xunknown();
  x0kind = ASL_first_x;
}

template <typename Call>
bool succeeds(ASL* asl, Call call) {
  fint error = 0;
  return survives(asl, [&] { call(asl, &error); }) && error == 0;
}

template <typename Call>
bool succeeds_or_forgets(ASL* asl, Call call) {
  if (succeeds(asl, call)) return true;
  forget_point(asl);
  return false;
}

}  // namespace

NlEvaluator::NlEvaluator(const std::string& stub) : stub_(stub), second_order_(read_nl(stub, Derivatives::second)) {
  ASL* asl = library();
  want_derivs = kDerivativesThatFailAtOnce;
  objective_weights_.resize(n_obj);
}

NlEvaluator::~NlEvaluator() = default;

bool NlEvaluator::has_objective() const {
  ASL* asl = library();
  return has_variable_objective(asl) || (n_obj > 0 && (n_con == 0 || objconst(0) != 0));
}

Entries NlEvaluator::jacobian_entries() const {
  const ASL* asl = library();
  Entries entries{std::vector<int32_t>(nzc), std::vector<int32_t>(nzc)};
  for (int i = 0; i < n_con; ++i) {
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) {
      entries.rows[entry->goff] = i;
      entries.columns[entry->goff] = entry->varno;
    }
  }
  return entries;
}

Entries NlEvaluator::find_hessian_entries() {
  ASL* asl = library();
  const fint count = sphsetup(-1, n_obj > 0 ? 1 : 0, n_con > 0 ? 1 : 0, 1);
  Entries entries;
  entries.rows.assign(sputinfo->hrownos, sputinfo->hrownos + count);
  entries.columns.reserve(count);
  for (int j = 0; j < n_var; ++j) entries.columns.resize(sputinfo->hcolstarts[j + 1], j);
  return entries;
}

ASL* NlEvaluator::first_order_at(const double* x, Need need) {
  if (!first_order_) {
    first_order_ = read_nl(stub_, Derivatives::first);
    first_order_->i.congrd_mode = kIntoJacobian;
    guard_ = std::make_unique<DefinedVariableGuard>(first_order_.get());
  }
  ASL* asl = first_order_.get();
  want_derivs = need == Need::values ? kNoDerivatives : kDerivativesThatFailAtOnce;
  forget_point(asl);
  xknown(input(x));  // The guard keeps this from failing.
  return asl;
}

bool NlEvaluator::objective(const double* x, double* out) {
  const auto call = [&](ASL* asl, fint* error) { *out = objval(0, input(x), error); };
  return succeeds_or_forgets(library(), call) || succeeds(first_order_at(x, Need::values), call);
}

bool NlEvaluator::gradient(const double* x, double* out, Source reader) {
  const auto call = [&](ASL* asl, fint* error) { objgrd(0, input(x), out, error); };
  if (reader == Source::second_order_reader && succeeds_or_forgets(library(), call)) return true;
  return succeeds(first_order_at(x, Need::gradients), call);
}

bool NlEvaluator::rows(const double* x, double* out) {
  if (succeeds_or_forgets(library(), [&](ASL* asl, fint* error) { conval(input(x), out, error); })) return true;
  ASL* asl = first_order_at(x, Need::values);
  bool all_defined = true;
  for (int i = 0; i < n_con; ++i) {
    if (succeeds(asl, [&](ASL*, fint* error) { out[i] = conival(i, input(x), error); })) continue;
    out[i] = kUndefined;
    all_defined = false;
  }
  return all_defined;
}

bool NlEvaluator::jacobian(const double* x, double* out, Source reader) {
  const auto call = [&](ASL* asl, fint* error) { jacval(input(x), out, error); };
  if (reader == Source::second_order_reader && succeeds_or_forgets(library(), call)) return true;
  ASL* asl = first_order_at(x, Need::gradients);
  bool all_defined = true;
  for (int i = 0; i < n_con; ++i) {
    if (succeeds(asl, [&](ASL*, fint* error) { congrd(i, input(x), out, error); })) continue;
    for (const cgrad* entry = Cgrad[i]; entry != nullptr; entry = entry->next) out[entry->goff] = kUndefined;
    all_defined = false;
  }
  return all_defined;
}

// sphes works at the library's latest point, evaluates what it lacks there, and reports errors only by a jump.
bool NlEvaluator::hessian(const double* x, double weight, const double* y, double* out) {
  if (!objective_weights_.empty()) objective_weights_[0] = weight;
  return succeeds_or_forgets(library(), [&](ASL* asl, fint* error) {
    xknowne(input(x), error);
    if (*error == 0) sphes(out, -1, n_obj > 0 ? objective_weights_.data() : nullptr, n_con > 0 ? input(y) : nullptr);
    xunknown();
  });
}

// hvcomp is like sphes in that.
bool NlEvaluator::hessian_product(const double* x, double weight, const double* y, const double* v, double* out) {
  if (!objective_weights_.empty()) objective_weights_[0] = weight;
  return succeeds_or_forgets(library(), [&](ASL* asl, fint* error) {
    real* weights = n_obj > 0 ? objective_weights_.data() : nullptr;
    real* multipliers = n_con > 0 ? input(y) : nullptr;
    xknowne(input(x), error);
    if (*error == 0) hvinit(-1, weights, multipliers);
    if (*error == 0) hvcomp(out, input(v), -1, weights, multipliers);
    xunknown();
  });
}

// The columns are inner ones, since the first and the last are often the only full ones.
bool NlEvaluator::hessian_seems_larger_than(double entries, const double* x) {
  const ASL* asl = library();
  const int nonlinear = std::max(nlvc, nlvo);  // They come first.
  if (0.5 * nonlinear * nonlinear <= entries) return false;
  const std::vector<double> y(n_con, 1.0);
  std::vector<double> column(n_var);
  return std::ranges::all_of(std::initializer_list<double>{0.5, 0.23, 0.81}, [&](double place) {
    std::vector<double> unit(n_var);
    unit[static_cast<std::size_t>(place * nonlinear)] = 1;
    return hessian_product(x, 1, y.data(), unit.data(), column.data()) &&
           0.5 * nonlinear * static_cast<double>(n_var - std::ranges::count(column, 0.0)) > entries;
  });
}

}  // namespace keel::cli
