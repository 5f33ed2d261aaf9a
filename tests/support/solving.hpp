#pragma once

#include "instances/generator/generator.hpp"
#include "recovery/plan/start.hpp"
#include "recovery/solve.hpp"
#include "recovery/steps/search_state.hpp"

namespace irops {

/// A generated airline in its sample storm.
struct Stormy {
  Stormy(Problem problem, int flights, std::uint64_t seed = 1)
      : network(generate_network({flights, seed})), disruption(sample_disruption(problem, network, seed)) {}

  Network network;
  Disruption disruption;
};

/// What `solve` has set up by the time that its first step runs. The network and the disruption have to outlive it.
struct Workbench {
  Workbench(Problem problem, const Network& network, const Disruption& disruption, SolveOptions given = {.threads = 1},
            ChangePrices prices = {})
      : options(std::move(given)),
        start(prepare_start(problem, network, disruption, options)),
        day(problem, network, disruption, priced(start.commitments, prices)),
        incumbent(day, options, start.plan, Bounded::cost),
        context{day, options, incumbent},
        state(context) {}

  static Commitments priced(Commitments commitments, ChangePrices prices) {
    commitments.steering.prices = prices;
    return commitments;
  }

  SolveOptions options;
  Start start;
  Day day;
  Incumbent incumbent;
  Context context;
  SearchState state;
};

/// The incumbent drops an illegal plan, so a step that makes one would otherwise pass for a weak one.
inline int rejected_plans(const SolveResult& result) {
  int rejected = 0;
  for (const StepReport& step : result.steps) {
    rejected += step.rejected;
  }
  return rejected;
}

/// What the result's bound is on, for any plan's verdict.
inline double bounded_value(const SolveResult& result, const Verdict& verdict) {
  return result.bound_on == "cost" ? verdict.cost : verdict.schedule_objective.value();
}

}  // namespace irops
