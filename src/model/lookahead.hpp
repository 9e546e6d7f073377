// Calls of the user's callbacks on several threads, made before the model asks for them.
#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "model/budget.hpp"
#include "model/roles.hpp"

namespace keel {

/// One call of a callback, and how many values it gives.
struct Call {
  const Role* role;
  Count size;
};
/// Made at one point in turn, for as long as they are defined.
using Calls = std::vector<Call>;

/// What a callback's request to abort becomes.
Stop abort_by(std::string_view callback);

/// Evaluates a batch of points at once and keeps what the callbacks gave. The models then ask for the points one by
/// one, as they would have without it, so nothing above the callbacks needs to be safe for threads. Which calls are
/// made and counted does not depend on the number of threads, unless one of them ends the solve.
class Lookahead {
 public:
  /// The arguments must outlive it.
  Lookahead(const Intervals& bounds, Budget& budget, EvaluationCounts& counts)
      : bounds_(bounds), budget_(budget), counts_(counts) {}

  /// The results can be taken for as long as this lives. There is one at a time.
  class Batch {
   public:
    /// Leaves out the points that max_evaluations does not allow. Throws Stop, or what a callback threw.
    Batch(Lookahead& owner, const Calls& calls, std::vector<Vector> points);
    Batch(const Batch&) = delete;
    Batch& operator=(const Batch&) = delete;
    ~Batch() { owner_.batch_ = nullptr; }

    /// How many points to put in one.
    static Count capacity(const Calls& calls, Index variables);

   private:
    friend class Lookahead;
    struct Output {
      Vector values;
      int code = 0;
    };
    struct Visit {
      Vector x;
      std::vector<Output> outputs;  ///< By call.
      std::size_t made = 0;         ///< How many of the calls.
      std::exception_ptr failure;
    };

    void visit_all();
    void make_calls(Visit& visit) const;

    Lookahead& owner_;
    const Calls& calls_;
    std::vector<Visit> visits_;
    std::size_t latest_ = 0;  ///< The visit last taken from. They are asked for in order.
  };

  /// The code that the callback returned at x, with its output in `values`; or nothing if it has yet to be called.
  std::optional<int> take(const Role& role, In x, Out values);

 private:
  const Intervals& bounds_;
  Budget& budget_;
  EvaluationCounts& counts_;
  Batch* batch_ = nullptr;
};

/// The calls that a function comes down to, and where to make them ahead. Null unless they are safe for threads.
struct Foresight {
  Lookahead* lookahead = nullptr;
  Calls calls;

  /// Of this function followed by another.
  [[nodiscard]] Foresight then(const Foresight& next) const;
};

/// For each function of a model.
struct Foresights {
  Foresight objective;
  Foresight gradient;
  Foresight constraints;
  Foresight jacobian;
};

}  // namespace keel
