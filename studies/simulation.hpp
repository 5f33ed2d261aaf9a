#pragma once

#include "studies/comparison.hpp"

// The rolling-horizon evaluation of thesis 2.5.2.

namespace irops {

inline constexpr int kStages = 6;
inline constexpr Minutes kStageLength{240};

/// A day as it is forecast at `now`. Each delay, earliest departure and capacity is the real one, moved towards that of
/// `other` by `noise` for each two hours, begun, that it lies ahead. Cancellations, outages and absences are known.
[[nodiscard]] Disruption forecast_at(const Network& network, const Disruption& real, const Disruption& other, Time now,
                                     double noise);

/// Stands in for another day where there is none: the same delays, dealt to other flights.
[[nodiscard]] Disruption shuffled(Disruption day, std::uint64_t seed);

struct Simulation {
  Limits first;             ///< With one value, for the entrant's own plan.
  double update_limit = 0;  ///< Of the same kind, for each re-plan by the default method.
  double noise = 0;
};

struct SimulatedDay {
  double planned_cost = 0;  ///< Of the first plan, on the first forecast.
  Plan plan;                ///< As flown.
  Verdict verdict;          ///< On the real day.
};

/// Plans on the first forecast, and re-plans at the start of each later stage. What leaves within the stage is locked:
/// it waits if it must, and where a duty breaks, crews are called out. A robust entrant's re-plans are robust too.
[[nodiscard]] SimulatedDay simulate_day(Problem problem, const Network& network, const Disruption& real,
                                        const Disruption& other, const Entrant& entrant, const Simulation& simulation);

/// What a realised cost is set beside. Both are of the real day.
struct Yardsticks {
  Verdict hindsight;  ///< Of the default method, which here knows the day and so needs no robustness.
  Verdict waiting;    ///< Of letting delays run.
};

/// Takes the threads and the seed from `options`.
[[nodiscard]] Yardsticks find_yardsticks(Problem problem, const Network& network, const Disruption& real,
                                         const SolveOptions& options, const Limits& limit);

}  // namespace irops
