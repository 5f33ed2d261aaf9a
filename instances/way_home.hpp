#pragma once

#include "instances/plan.hpp"

namespace irops {

/// Finds the flights on which a crew that ends its duty elsewhere can ride home, off duty.
class WaysHome {
 public:
  /// Both have to outlive it.
  WaysHome(const Network& network, const Plan& plan);

  /// Where the crew's duty ends.
  [[nodiscard]] AirportId end_of(CrewId crew) const;
  /// The one or two flights that get it there soonest. Empty if it is at home, or if there are none.
  [[nodiscard]] Legs of(CrewId id) const;

 private:
  const Network& network_;
  const Plan& plan_;
  Table<AirportId, Legs> departures_;
};

}  // namespace irops
