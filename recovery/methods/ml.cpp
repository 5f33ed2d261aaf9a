#include "recovery/methods/registry.hpp"

namespace irops {

/// Fixes what the classifiers predict with enough confidence.
Method ml_method(Problem problem) {
  Method method = thesis_method(problem, "ml", Needs::predictions);
  method.fix = [](const Evidence& evidence) {
    return with_usual_duties(fix_confident_predictions(evidence), evidence);
  };
  return method;
}

}  // namespace irops
