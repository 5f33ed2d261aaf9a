#pragma once

#include <span>

#include "recovery/solve.hpp"

namespace irops {

/// One of the ways to solve that are compared.
struct Entrant {
  std::string name;
  SolveOptions options;                  ///< The limit and its start are set for each run.
  std::optional<Minutes> max_delay;      ///< Below the rules' own, so that its plans are legal by those too.
  std::vector<Predictions> predictions;  ///< By day, in place of a model's. It may be empty.
};

struct Run {
  std::size_t day = 0;
  std::size_t entrant = 0;
  std::size_t limit = 0;
  double cost = 0;
  std::optional<double> schedule_objective;
  double seconds = 0;
  std::size_t fixed = 0;
  std::size_t held_in_best = 0;  ///< Of those, how many the cheapest plan of that day obeys.
  std::uint64_t seed = 0;
  SolveStatus status = SolveStatus::finished;
  std::int64_t nodes = 0;  ///< Of all its trees.
  std::int64_t branched = 0;
  double cpu_seconds = 0;  ///< Of all threads.
};

struct Limits {
  std::vector<double> values;
  bool of_work = false;  ///< Units of work in place of seconds, which makes the runs repeat.
  int seeds = 1;         ///< Each run is made with so many, from the entrant's own on.

  [[nodiscard]] SolveOptions applied(SolveOptions options, double value) const;
};

/// Every entrant at every limit and seed on one day, one run after the other. `on_run` sees each but for
/// `held_in_best`.
[[nodiscard]] std::vector<Run> compare_on_day(Problem problem, const Network& network, const Disruption& disruption,
                                              std::size_t day, std::span<const Entrant> entrants, const Limits& limits,
                                              const std::function<void(const Run&)>& on_run);

}  // namespace irops
