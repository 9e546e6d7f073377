#include "methods/interior/watchdog.hpp"

#include "support/contracts.hpp"

namespace keel {

bool Watchdog::step(BarrierIterate& at, BarrierDirection& direction, TrialPoint& trial, Filter& filter) {
  KEEL_EXPECTS(wants_step());
  const double length = trial.longest_step(direction);
  if (!anchor_) anchor_ = Anchor{at, direction, trial.origin_of(at, direction), length, 0};
  shortened_steps_ = 0;
  if (trial.evaluate(at, direction, length)) {
    const Merit merit = trial.merit();
    const bool improved = filter.accepts(anchor_->origin, anchor_->length, merit);
    const bool trusted = improved || ++anchor_->steps_taken <= rules_.watchdog_steps;
    if (trusted && trial.take(at, direction, length, "watchdog")) {
      if (improved) {
        filter.record(anchor_->origin, anchor_->length, merit);
        forget();
      }
      return true;
    }
  }
  at = std::move(anchor_->at);
  direction = std::move(anchor_->direction);
  forget();
  return false;
}

}  // namespace keel
