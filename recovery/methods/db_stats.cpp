#include "learning/prediction/predict.hpp"
#include "recovery/methods/registry.hpp"

namespace irops {

/// Limits each flight's delay by what the database's plans gave it.
Method db_stats_method() {
  Method method = thesis_method(Problem::integrated, "db-stats", Needs::statistics);
  method.fix = [](const Evidence& evidence) {
    return fix_predictions(evidence.day, learning::usual_decisions(*evidence.guidance.model, *evidence.match), 0);
  };
  return method;
}

}  // namespace irops
