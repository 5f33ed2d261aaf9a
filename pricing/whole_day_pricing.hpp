#pragma once

#include "branching/budget.hpp"
#include "pricing/duty_search.hpp"
#include "pricing/hold_costs.hpp"

namespace irops {

/// Dual values for every flight and crew of a day, of which a smaller problem's are a part.
struct WholeDayDuals {
  Table<FlightId, double> cover;
  Table<FlightId, CrewId> reserved_for;  ///< If valid, only that crew earns the flight's dual.
  Table<CrewId, double> convexity;
  PositionId position = kFirstPosition;  ///< Of the crews that are priced.
};

struct ImprovingDuty {
  CrewId crew;
  double reduced_cost = 0;
  std::vector<DutyLeg> legs;
};

/// Prices every crew once, with no decisions taken. Returns each one's best duty if its reduced cost is under `below`,
/// the best first. Duties may hold flights at `holds`.
[[nodiscard]] std::vector<ImprovingDuty> price_whole_day(const Day& day, const Timetable& timetable,
                                                         const HoldCosts& holds, const WholeDayDuals& duals,
                                                         double below, int threads, const branching::Budget& budget);

}  // namespace irops
