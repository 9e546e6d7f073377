#include "linalg/host_ldl.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "support/contracts.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace keel {
namespace {

constexpr std::array kPivotThresholds{1e-8, 1e-5, 1e-2};

[[noreturn]] void fail(std::string_view task, Index size, std::string_view cause) {
  throw Stop(Stop::Cause::linear_solver,
             concat("the host's linear solver failed to ", task, " a matrix of order ", size, ": ", cause));
}

void check(int code, const char* reason, std::string_view task, Index size) {
  if (code != 0) fail(task, size, reason != nullptr ? std::string(reason) : concat("it returned ", code));
}

}  // namespace

/// The order in which the host gets the entries: by column, and within one by row.
struct HostSolver::Layout {
  explicit Layout(const CompressedPattern& pattern) : source(pattern.value_count()) {
    const Index size = pattern.size;
    for (Index j = 0; j < size; ++j) {
      const auto diagonal = source.begin() + pattern.start[j] + j;
      const auto end = source.begin() + pattern.start[j + 1] + j + 1;
      *diagonal = j;
      std::iota(diagonal + 1, end, size + pattern.start[j]);
      std::ranges::sort(diagonal + 1, end, {}, [&](Count value) { return pattern.rows[value - size]; });
    }
  }

  std::vector<Count> source;  ///< Where each is among the compressed pattern's values.
};

/// The host analyses when a clone first factors, since its systems cannot share an analysis.
class HostSolver::Ldl final : public LdlBackend {
 public:
  explicit Ldl(HostSolver& host, std::shared_ptr<const Layout> layout = nullptr)
      : host_(host), layout_(std::move(layout)) {}
  Ldl(const Ldl&) = delete;
  Ldl& operator=(const Ldl&) = delete;
  ~Ldl() override { host_.make_spare(*this); }

  [[nodiscard]] const std::shared_ptr<const Layout>& layout() const { return layout_; }

  std::vector<Index> analyse(const CompressedPattern& pattern) override {
    layout_ = std::make_shared<const Layout>(pattern);
    return {};
  }

  [[nodiscard]] std::unique_ptr<LdlBackend> clone() const override { return std::make_unique<Ldl>(host_, layout_); }

  void set_execution(const Execution& execution) override { execution_ = execution; }

  Factored factor(const CompressedPattern& pattern, const Vector& values) override {
    KEEL_EXPECTS(values.size() == pattern.value_count());
    execution_.poll();
    void* system = host_.system_for(*this, pattern);
    const Vector ordered = values(layout_->source);
    Inertia inertia{.negative = -1};
    const char* reason = nullptr;
    const int code = host_.callbacks_.factor(system, ordered.data(), kPivotThresholds[tightenings_], &inertia.negative,
                                             &inertia.zero, &reason, host_.callbacks_.data);
    check(code, reason, "factor", pattern.size);
    if (inertia.zero > 0 && inertia.negative == -1) inertia.negative = 0;
    if (inertia.negative < 0 || inertia.zero < 0 || Count{inertia.negative} + inertia.zero > pattern.size) {
      fail("factor", pattern.size,
           concat("it counted ", inertia.negative, " negative and ", counted(inertia.zero, "zero eigenvalue")));
    }
    inertia.positive = pattern.size - inertia.negative - inertia.zero;
    return Factored::with(inertia);
  }

  void solve(Columns b) override {
    if (b.cols() == 0) return;
    const auto system = host_.find(this);
    if (system == host_.systems_.end()) fail("solve with", static_cast<Index>(b.rows()), "it had been released");
    Matrix packed = b;
    const char* reason = nullptr;
    const int code = host_.callbacks_.solve(system->handle, static_cast<Index>(b.cols()), packed.data(), &reason,
                                            host_.callbacks_.data);
    check(code, reason, "solve with", static_cast<Index>(b.rows()));
    b = packed;
  }

  bool tighten_pivoting() override {
    if (tightenings_ + 1 == kPivotThresholds.size()) return false;
    ++tightenings_;
    return true;
  }

 private:
  HostSolver& host_;
  std::shared_ptr<const Layout> layout_;
  Execution execution_;
  std::size_t tightenings_ = 0;
};

std::unique_ptr<LdlBackend> HostSolver::make_backend() { return std::make_unique<Ldl>(*this); }

void HostSolver::set(const HostCallbacks& callbacks) noexcept {
  release_all();
  callbacks_ = callbacks;
}

void* HostSolver::system_for(const Ldl& user, const CompressedPattern& pattern) {
  if (const auto own = find(&user); own != systems_.end()) return own->handle;
  if (const auto spare = find(nullptr); spare != systems_.end() && spare->layout == user.layout()) {
    spare->user = &user;
    return spare->handle;
  }
  release_spare();                        // Its factors make room for the new ones.
  systems_.reserve(systems_.size() + 1);  // Nothing may fail between making a system and recording it.
  systems_.push_back({analyse(pattern, *user.layout()), user.layout(), &user});
  return systems_.back().handle;
}

void* HostSolver::analyse(const CompressedPattern& pattern, const Layout& layout) const {
  const Count count = pattern.value_count();
  std::vector<Index> rows(count);
  std::vector<Index> columns(count);
  for (Count k = 0; k < count; ++k) {
    const bool is_diagonal = layout.source[k] < pattern.size;
    rows[k] = is_diagonal ? static_cast<Index>(layout.source[k]) : pattern.rows[layout.source[k] - pattern.size];
    columns[k] = is_diagonal ? rows[k] : columns[k - 1];
  }
  void* handle = nullptr;
  const char* reason = nullptr;
  const int code =
      callbacks_.analyse(pattern.size, count, rows.data(), columns.data(), &handle, &reason, callbacks_.data);
  check(code, reason, "analyse", pattern.size);
  return handle;
}

// A run of subproblems has one pattern, and so is spared an analysis for each.
void HostSolver::make_spare(const Ldl& user) noexcept {
  if (find(&user) == systems_.end()) return;
  release_spare();
  find(&user)->user = nullptr;
}

void HostSolver::release_spare() noexcept {
  const auto spare = find(nullptr);
  if (spare == systems_.end()) return;
  release(spare->handle);
  systems_.erase(spare);
}

void HostSolver::release_all() noexcept {
  for (; !systems_.empty(); systems_.pop_back()) release(systems_.back().handle);
}

void HostSolver::release(void* handle) const noexcept {
  try {
    callbacks_.release(handle, callbacks_.data);
  } catch (...) {  // There is no one to tell, and the other systems must still be released.
  }
}

std::vector<HostSolver::System>::iterator HostSolver::find(const Ldl* user) {
  return std::ranges::find(systems_, user, &System::user);
}

}  // namespace keel
