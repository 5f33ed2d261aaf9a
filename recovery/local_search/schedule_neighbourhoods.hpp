#pragma once

#include <memory>

#include "branching/neighbourhood_search.hpp"
#include "recovery/models/schedule/estimate.hpp"
#include "recovery/plan/context.hpp"
#include "recovery/plan/indexed_plan.hpp"
#include "recovery/plan/sampling.hpp"

namespace irops {

/// Opens neighbourhoods of a timetable, in exact fleets: aircraft that meet at airports, and the cancelled flights
/// that they pass. What they find goes into the timetable.
class ScheduleNeighbourhoods {
 public:
  ScheduleNeighbourhoods(const Day& day, const Estimate& estimate, const Fixings* fixings, Timetable& timetable);

  /// Call it between batches of neighbourhoods.
  void refresh();
  [[nodiscard]] std::unique_ptr<branching::Neighbourhood> open(int size, Random& random) const;

 private:
  [[nodiscard]] Time departure(FlightId flight) const;

  const Day& day_;
  const Estimate& estimate_;
  const Fixings* fixings_;
  Timetable& timetable_;
  Timetable base_;  ///< The timetable as of the last refresh.
  std::optional<IndexedPlan> indexed_;
  Table<AircraftId, Legs> rotations_;  ///< Less the flights that have left.
  Table<AirportId, Legs> departures_;  ///< By time, with the cancelled ones.
  Table<AirportId, std::vector<AircraftId>> ending_at_;
  Roulette<FlightId> seeds_;
};

/// Neighbourhood search on the estimate.
void improve_schedule(const Context& context, const Estimate& estimate, Timetable& timetable,
                      const branching::Budget& budget);

}  // namespace irops
