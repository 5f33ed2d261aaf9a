#include "recovery/methods/registry.hpp"

namespace irops {

/// The schedule stage sees each flight's own passengers, and no connections or crews (thesis B.2).
Method sequential_method() {
  Method method = thesis_method(Problem::integrated, "sequential", Needs::nothing);
  method.steps = [](const Context& context) {
    return staged_steps(
        context, [](const Context& each) { return Estimate::by_flight(each.day, each.weights); }, false);
  };
  method.fix = [](const Evidence& /*evidence*/) { return Fixings{}; };
  return method;
}

}  // namespace irops
