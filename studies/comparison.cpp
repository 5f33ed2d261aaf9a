#include "studies/comparison.hpp"

#include <ctime>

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
    for (std::size_t turn = 0; turn < entrants.size() * limits.seeds; ++turn) {
      const std::size_t entrant = turn % entrants.size();
      Network own = network;
      own.rules.max_delay_minutes = entrants[entrant].max_delay.value_or(own.rules.max_delay_minutes);
      SolveOptions options = limits.applied(entrants[entrant].options, limits.values[limit]);
      options.seed += turn / entrants.size();
      if (!entrants[entrant].predictions.empty()) {
        options.guidance.predictions = entrants[entrant].predictions[day];
      }
      std::int64_t nodes = 0;
      options.trace.on_node = [&](const branching::NodeRecord& record) { nodes += record.in_dive() ? 0 : 1; };
      const std::clock_t cpu_start = std::clock();
      SolveResult result = solve(problem, own, disruption, options);
      const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - options.started;
      runs.push_back({day, entrant, limit, result.verdict.cost, result.verdict.schedule_objective, seconds.count(),
                      result.fixed.size(), 0, options.seed, result.status, nodes, result.branched,
                      static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC});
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
