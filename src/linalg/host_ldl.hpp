// The back end that hands every matrix to the host program's own solver.
#pragma once

#include <memory>
#include <vector>

#include "linalg/ldl_backend.hpp"

namespace keel {

/// As keel.h describes them. All are null, or none.
struct HostCallbacks {
  int (*analyse)(Index size, Count count, const Index* rows, const Index* columns, void** system, const char** reason,
                 void* data) = nullptr;
  int (*factor)(void* system, const double* values, double pivot_threshold, Index* negative, Index* zero,
                const char** reason, void* data) = nullptr;
  int (*solve)(void* system, Index count, double* b, const char** reason, void* data) = nullptr;
  void (*release)(void* system, void* data) = nullptr;
  void* data = nullptr;
};

/// The host's solver, and the owner of every system that it has analysed. It must outlive its back ends, which throw
/// Stop where a callback fails.
class HostSolver {
 public:
  HostSolver() = default;
  HostSolver(const HostSolver&) = delete;
  HostSolver& operator=(const HostSolver&) = delete;
  ~HostSolver() { release_all(); }

  /// Releases the systems of the callbacks before these.
  void set(const HostCallbacks& callbacks) noexcept;
  [[nodiscard]] bool is_set() const { return callbacks_.analyse != nullptr; }
  /// The back ends that are still alive lose their factors.
  void release_all() noexcept;

  std::unique_ptr<LdlBackend> make_backend();

 private:
  class Ldl;
  struct Layout;

  struct System {
    void* handle;
    std::shared_ptr<const Layout> layout;
    const Ldl* user;  ///< Null for the spare one.
  };

  /// The user's own system, or else the spare one if that has its pattern, or else a new one.
  void* system_for(const Ldl& user, const CompressedPattern& pattern);
  [[nodiscard]] void* analyse(const CompressedPattern& pattern, const Layout& layout) const;
  void make_spare(const Ldl& user) noexcept;
  void release_spare() noexcept;
  void release(void* handle) const noexcept;
  std::vector<System>::iterator find(const Ldl* user);

  HostCallbacks callbacks_;
  std::vector<System> systems_;
};

}  // namespace keel
