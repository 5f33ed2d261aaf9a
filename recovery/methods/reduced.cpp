#include "recovery/methods/registry.hpp"

namespace irops {

/// The thesis's reduced crew problem (2.15), with nothing fixed.
Method reduced_method() {
  Method method = thesis_method(Problem::crew, "reduced", Needs::statistics);
  method.fix = [](const Evidence& evidence) { return with_usual_duties({}, evidence); };
  return method;
}

}  // namespace irops
