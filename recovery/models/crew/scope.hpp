#pragma once

#include <vector>

#include "pricing/duty_search.hpp"
#include "pricing/hold_costs.hpp"
#include "recovery/plan/fixings.hpp"

namespace irops {

/// What the relaxation of the whole crew problem did. It shows where a plan falls short, and who could mend it.
struct RelaxedDuties {
  struct Duty {
    std::vector<DutyLeg> legs;
    double share = 0;
  };

  Table<FlightId, double> cover_duals;
  Table<CrewId, double> convexity_duals;  ///< The mean over a crew's duties of cost less cover prices.
  Table<CrewId, std::vector<Duty>> duties;
  Table<FlightId, std::vector<CrewId>> operators;
};

/// The part of a plan that a crew model may change.
struct CrewScope {
  std::vector<CrewId> crews;
  std::vector<AircraftId> aircraft;  ///< Whose flights may be retimed. None in the integrated problem.
  /// Call-outs that the crews may take over, besides those on the aircraft's flights.
  Legs callouts;
  /// If set, duties and call-outs are left out. The plan's duties need not be legal, and breaking one costs this.
  std::optional<double> duty_break_cost;
  const ConnectionLimits* limits = nullptr;
  /// With no aircraft in scope, lets duties hold flights at these prices. The duties found may then need retiming.
  const HoldCosts* hold_costs = nullptr;
  /// Relaxes the model for a bound at full size: a crew may deadhead at any time in a flight's window, whenever the
  /// flight leaves. Rows for that would be needed for each crew and flight, and are far too many.
  bool relaxed_deadheads = false;
  const RelaxedDuties* guide = nullptr;  ///< Its duties join the first columns.
  const Fixings* fixings = nullptr;
};

/// A legal plan, indexed for building crew models on it.
struct CrewBase {
  CrewBase(const Day& day, Plan base);

  Plan plan;
  Table<AircraftId, Legs> rotations;
  Table<FlightId, FlightId> next_on_aircraft;
  Table<FlightId, std::vector<CrewId>> aboard;
};

/// Every crew that is present and every call-out; with `retime`, every aircraft too.
[[nodiscard]] CrewScope whole_scope(const Day& day, const CrewBase& base, bool retime);

}  // namespace irops
