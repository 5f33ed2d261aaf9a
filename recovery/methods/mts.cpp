#include <cmath>

#include "recovery/methods/approach.hpp"
#include "recovery/methods/registry.hpp"

namespace irops {
namespace {

/// The calibrated threshold, and then in turn ones that allow half the error, twice, a quarter, and so on.
double threshold_of_search(double calibrated, int search) {
  const int steps = (search + 1) / 2;
  return std::max(0.0, 1 - std::ldexp(1 - std::min(1.0, calibrated), search % 2 == 1 ? -steps : steps));
}

std::vector<SolveOptions> at_several_thresholds(const SolveOptions& options) {
  const Method single = ml_method(Problem::crew);  // Its name and its setting are the same for both problems.
  std::vector<SolveOptions> searches(options.guidance.searches, options);
  for (int search = 0; search < std::ssize(searches); ++search) {
    searches[search].method = single.name;
    if (search > 0) {
      searches[search].guidance.threshold = threshold_of_search(setting_for(single, options).threshold, search);
    }
  }
  return searches;
}

}  // namespace

/// Multi-threshold search (thesis 2.5.1).
Method mts_method(Problem problem) {
  Method method = ml_method(problem);
  method.name = "mts";
  method.searches = at_several_thresholds;
  return method;
}

}  // namespace irops
