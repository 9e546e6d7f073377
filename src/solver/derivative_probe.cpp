#include "solver/derivative_probe.hpp"

#include <cmath>

#include "solver/claim_search.hpp"
#include "support/noise.hpp"

namespace keel {
namespace {

constexpr int kMaxDirections = 3;  // The later ones are for where the first leaves the model's domain.

/// Searches the claims of one model along one ray, and puts what it finds into words.
class Probe {
 public:
  Probe(CallbackModel& model, const Naming& naming, const Ray& ray, double precision, double sense)
      : model_(model),
        roles_(model.roles()),
        shape_(model.shape()),
        naming_(naming),
        ray_(ray),
        search_(ray, precision),
        sense_(sense) {}

  /// Differences of wrong first derivatives say nothing about second ones, so those come last.
  std::optional<std::string> run() {
    std::optional<std::string> text;
    if (roles_.objective.is_given() && roles_.gradient.is_given()) text = check_gradient();
    if (roles_.residuals.is_given()) text = check("the entry of the Jacobian of F", residual_claim(model_, naming_));
    if (!text && shape_.m > 0) text = check_jacobian();
    if (text || shape_.hessian.empty()) return text;
    if (roles_.gradient.is_given()) text = check_objective_hessian();
    if (!text && shape_.m > 0 && roles_.jacobian.is_given() && roles_.needs_hessian_callback)
      text = check_row_hessians();
    return text;
  }

  [[nodiscard]] bool was_cut_short() const { return search_.was_cut_short(); }

 private:
  std::optional<std::string> check_gradient() {
    const std::optional<Finding> found = search_.search(gradient_claim(model_, sense_));
    if (!found) return std::nullopt;
    return describe(concat("the gradient's entry for ", naming_.variable(found->entry.column)), *found);
  }

  std::optional<std::string> check_jacobian() { return check("the Jacobian's entry", jacobian_claim(model_, naming_)); }

  std::optional<std::string> check_objective_hessian() {
    return check(shape_.symmetric ? "the entry of the objective's Hessian" : "the entry of the Jacobian of F",
                 hessian_claim(model_, naming_, sense_, Vector::Zero(shape_.m)));
  }

  /// Finds an entry in a sum of the rows, and then the row.
  std::optional<std::string> check_row_hessians() {
    const Vector weights = even_weights();
    const std::optional<Finding> in_sum = search_.search(hessian_claim(model_, naming_, 0, weights));
    if (!in_sum) return std::nullopt;
    const Entry entry = in_sum->entry;
    const auto gap_of = [&](Subset rows) -> std::optional<double> {
      Vector y = Vector::Zero(shape_.m);
      for (const Index i : rows) y[i] = weights[i];
      const Claim part = hessian_claim(model_, naming_, 0, y);
      const std::optional<Slopes> gaps = search_.compare(part, search_.step()).gaps(ray_.direction({&entry.column, 1}));
      return gaps ? std::optional(gaps->value[entry.row] / ray_.direction()[entry.column]) : std::nullopt;
    };
    const std::optional<Index> row = find_culprit(all_below(shape_.m), in_sum->reading.gap(), gap_of);
    if (!row) return std::nullopt;
    const Claim alone = hessian_claim(model_, naming_, 0, Vector::Unit(shape_.m, *row));
    const std::optional<Finding> found = search_.confirm(alone, entry);
    if (!found) return std::nullopt;
    return describe(concat("the entry of the Hessian of ", naming_.row(*row), place_of(entry, alone)), *found);
  }

  /// Weights under which no row hides another through its units.
  Vector even_weights() {
    Vector jacobian(entry_count(shape_.jacobian));
    Vector change = Vector::Zero(shape_.m);
    if (model_.jacobian(ray_.center(search_.step()), jacobian))
      add_product(shape_.jacobian, jacobian.cwiseAbs(), ray_.direction().cwiseAbs(), change);
    Vector weights(shape_.m);
    Noise noise;
    for (Index i = 0; i < shape_.m; ++i)
      weights[i] = (1 + noise.next() / 2) / (std::isnormal(change[i]) ? change[i] : 1);
    return weights;
  }

  std::optional<std::string> check(std::string_view what, const Claim& claim) {
    const std::optional<Finding> found = search_.search(claim);
    if (!found) return std::nullopt;
    return describe(concat(what, place_of(found->entry, claim)), *found);
  }

  [[nodiscard]] std::string place_of(Entry entry, const Claim& claim) const {
    return concat(" for ", claim.row_name(entry.row), " and ", naming_.variable(entry.column));
  }

  // Adding zero keeps a negative zero from the text.
  static std::string describe(std::string_view entry, const Finding& found) {
    return concat(
        entry, " is ",
        found.is_listed ? concat("given as ", scientific(found.reading.given + 0.0, 4)) : "missing from the pattern",
        ", but differences give ", scientific(found.reading.differenced + 0.0, 4));
  }

  CallbackModel& model_;
  const Roles& roles_;
  const Shape& shape_;
  const Naming& naming_;
  const Ray& ray_;
  ClaimSearch search_;
  double sense_;
};

}  // namespace

std::optional<std::string> find_wrong_derivative(CallbackModel& callbacks, const Naming& naming, In x, In sizes,
                                                 double precision, double sense) {
  try {
    for (int seed = 0; seed < kMaxDirections; ++seed) {
      const Ray ray(callbacks.shape().variables, x, sizes, seed);
      Probe probe(callbacks, naming, ray, precision, sense);
      std::optional<std::string> text = probe.run();
      if (text || !probe.was_cut_short()) return text;
    }
  } catch (const Stop& stop) {
    if (stop.cause() != Stop::Cause::time_limit && stop.cause() != Stop::Cause::evaluation_limit) throw;
  }
  return std::nullopt;
}

}  // namespace keel
