#include "studies/comparison.hpp"

#include "learning/prediction/database.hpp"

namespace irops {

SolveOptions Limits::applied(SolveOptions options, double value) const {
  options.started = std::chrono::steady_clock::now();
  options.time_limit = value;
  options.work_limit = of_work ? std::optional(value) : std::nullopt;
  return options;
}

std::vector<Run> compare_on_day(Problem problem, const Network& network, const Disruption& disruption, std::size_t day,
                                std::span<const Entrant> entrants, const Limits& limits,
                                const std::function<void(const Run&)>& on_run) {
  std::vector<Run> runs;
  std::vector<Predictions> fixed;
  std::optional<SolveResult> best;
  for (std::size_t limit = 0; limit < limits.values.size(); ++limit) {
    for (std::size_t entrant = 0; entrant < entrants.size(); ++entrant) {
      Network own = network;
      own.rules.max_delay_minutes = entrants[entrant].max_delay.value_or(own.rules.max_delay_minutes);
      const SolveOptions options = limits.applied(entrants[entrant].options, limits.values[limit]);
      SolveResult result = solve(problem, own, disruption, options);
      const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - options.started;
      runs.push_back({day, entrant, limit, result.verdict.cost, result.verdict.schedule_objective, seconds.count(),
                      result.fixed.size()});
      on_run(runs.back());
      fixed.push_back(std::move(result.fixed));
      if (!best || result.verdict.cost < best->verdict.cost) {
        best = std::move(result);
      }
    }
  }
  for (std::size_t run = 0; run < runs.size(); ++run) {
    runs[run].held_in_best = learning::count_held(network, disruption, best->plan, fixed[run]);
  }
  return runs;
}

}  // namespace irops
