#pragma once

#include <optional>

#include "methods/interior/trial_point.hpp"

namespace keel {

/// After a run of shortened steps, takes a few full ones on trust, and goes back unless one of them is acceptable from
/// where they began (Chamberlain, Powell, Lemarechal and Pedersen, 1982; Waechter and Biegler, section 3.2).
class Watchdog {
 public:
  explicit Watchdog(const InteriorSettings& settings) : rules_(settings.search) {}

  /// Takes note of each step of the ordinary search.
  void note_step(bool shortened) { shortened_steps_ = shortened ? shortened_steps_ + 1 : 0; }
  /// Whether the iterate was reached on trust. The barrier problem must then stay the same.
  [[nodiscard]] bool is_watching() const { return anchor_.has_value(); }
  [[nodiscard]] bool wants_step() const {
    return is_watching() || (rules_.watchdog && shortened_steps_ >= rules_.watchdog_trigger);
  }

  /// Takes a full step. On false, `at` and `direction` are back where the trust began.
  bool step(BarrierIterate& at, BarrierDirection& direction, TrialPoint& trial, Filter& filter);
  /// For when the iteration goes on from an unrelated point.
  void forget() { anchor_.reset(); }

 private:
  struct Anchor {
    BarrierIterate at;
    BarrierDirection direction;
    Filter::Origin origin;
    double length;
    int steps_taken;
  };

  const InteriorSettings::Search& rules_;
  std::optional<Anchor> anchor_;
  int shortened_steps_ = 0;
};

}  // namespace keel
