#include "recovery/methods/multi_threshold.hpp"

#include <cmath>
#include <future>

#include "recovery/methods/method.hpp"

namespace irops {
namespace {

/// The calibrated threshold, and then in turn ones that allow half the doubt, twice, a quarter, and so on.
double threshold_of_search(double calibrated, int search) {
  const int steps = (search + 1) / 2;
  return std::max(0.0, 1 - std::ldexp(1 - std::min(1.0, calibrated), search % 2 == 1 ? -steps : steps));
}

}  // namespace

SolveResult search_thresholds(Problem problem, const Network& network, const Disruption& disruption,
                              const SolveOptions& options) {
  SolveOptions first = options;
  first.method = "ml";
  first.threads = std::max(1, options.threads / options.guidance.searches);
  std::vector<std::future<SolveResult>> others;
  for (int search = 1; search < options.guidance.searches; ++search) {
    SolveOptions own = first;
    own.guidance.threshold = threshold_of_search(setting_for(first).threshold, search);
    own.guidance.on_warning = nullptr;
    own.on_progress = nullptr;
    own.trace = {};
    others.push_back(std::async(std::launch::async, [&, own] { return solve(problem, network, disruption, own); }));
  }
  SolveResult best = solve(problem, network, disruption, first);
  for (std::future<SolveResult>& other : others) {
    if (SolveResult result = other.get(); result.verdict.cost < best.verdict.cost) {
      best = std::move(result);
    }
  }
  best.method = options.method;
  return best;
}

}  // namespace irops
