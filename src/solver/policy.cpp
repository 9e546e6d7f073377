#include "solver/policy.hpp"

#include "methods/interior/interior.hpp"
#include "methods/lcl/lcl.hpp"

namespace keel {

Stage Policy::first() {
  running_ = asked_ == MethodName::automatic ? MethodName::interior : asked_;
  return {running_, start_, ""};
}

std::optional<Stage> Policy::next(Outcome outcome, const Records& /*records*/) {
  if (asked_ != MethodName::automatic || running_ != MethodName::interior || outcome == Outcome::moved)
    return std::nullopt;
  running_ = MethodName::lcl;
  return Stage{running_, start_,
               outcome == Outcome::stalled ? "interior has stalled" : "interior found no feasible point"};
}

std::unique_ptr<Method> make_method(MethodName name, const Task& task, const Settings& settings, const Start& start) {
  if (name == MethodName::lcl) return make_lcl(task, settings.lcl, settings.interior, start);
  return make_interior(task, settings.interior, start);
}

}  // namespace keel
