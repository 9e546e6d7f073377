#include "model/lookahead.hpp"

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <thread>

#include "support/contracts.hpp"

namespace keel {
namespace {

// A batch is long enough to keep many threads busy, and shorter where it would take much memory.
constexpr Count kMostPoints = 256;
constexpr Count kFewestPoints = 8;
constexpr Count kMostNumbers = Count{1} << 24;

}  // namespace

Stop abort_by(std::string_view callback) {
  return {Stop::Cause::interrupted, concat("the ", callback, " callback asked to abort")};
}

Count Lookahead::Batch::capacity(const Calls& calls, Index variables) {
  Count numbers = variables;
  for (const Call& call : calls) numbers += call.size;
  return std::clamp(kMostNumbers / numbers, kFewestPoints, kMostPoints);
}

Lookahead::Batch::Batch(Lookahead& owner, const Calls& calls, std::vector<Vector> points)
    : owner_(owner), calls_(calls) {
  KEEL_EXPECTS(owner.batch_ == nullptr);
  Count allowed = std::ssize(points);
  std::vector<Output> zeroed;
  for (const auto [role, size] : calls) {
    if (role->gives_values()) allowed = std::min(allowed, owner.budget_.evaluations_left(owner.counts_.*role->counter));
    zeroed.push_back({Vector::Zero(size)});
  }
  visits_.reserve(allowed);
  for (Vector& x : points) {
    if (std::ssize(visits_) == allowed || !owner.bounds_.contains(x)) continue;
    Visit& visit = visits_.emplace_back();
    visit.x = std::move(x);
    visit.outputs = zeroed;
  }

  if (!visits_.empty()) visit_all();

  for (const Visit& visit : visits_) {
    for (std::size_t k = 0; k < visit.made; ++k) ++(owner.counts_.*calls[k].role->counter);
  }
  for (const Visit& visit : visits_) {
    if (visit.failure) std::rethrow_exception(visit.failure);
  }
  owner.batch_ = this;
}

void Lookahead::Batch::visit_all() {
  owner_.budget_.check();
  const std::thread::id caller = std::this_thread::get_id();
  std::fenv_t callers_rounding;
  std::fegetenv(&callers_rounding);
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> stopped = false;
#ifdef _OPENMP
#pragma omp parallel num_threads(std::min(owner_.budget_.threads(), index_count(visits_)))
#endif
  {
    const bool is_caller = std::this_thread::get_id() == caller;
    std::fenv_t own_rounding;
    std::fegetenv(&own_rounding);
    std::fesetenv(&callers_rounding);
    for (std::size_t k = next++; k < visits_.size() && !stopped; k = next++) {
      try {
        if (is_caller) owner_.budget_.check();
        make_calls(visits_[k]);
      } catch (...) {
        visits_[k].failure = std::current_exception();
        stopped = true;
      }
    }
    if (!is_caller) std::fesetenv(&own_rounding);
  }
}

void Lookahead::Batch::make_calls(Visit& visit) const {
  for (const Call& call : calls_) {
    auto& [values, code] = visit.outputs[visit.made++];
    code = call.role->call(visit.x.data(), values.data(), call.role->data);
    if (code < 0) throw abort_by(call.role->name);
    if (code != kEvalOk || !values.allFinite()) return;
  }
}

std::optional<int> Lookahead::take(const Role& role, In x, Out values) {
  if (batch_ == nullptr) return std::nullopt;
  const std::size_t call = std::ranges::find(batch_->calls_, &role, &Call::role) - batch_->calls_.begin();
  for (std::size_t k = batch_->latest_; k < batch_->visits_.size(); ++k) {
    const Batch::Visit& visit = batch_->visits_[k];
    if (call >= visit.made || visit.x != x) continue;
    batch_->latest_ = k;
    values = visit.outputs[call].values;
    return visit.outputs[call].code;
  }
  return std::nullopt;
}

Foresight Foresight::then(const Foresight& next) const {
  Foresight both = *this;
  both.calls.insert(both.calls.end(), next.calls.begin(), next.calls.end());
  return both;
}

}  // namespace keel
