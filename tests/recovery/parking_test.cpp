#include "recovery/local_search/parking.hpp"

#include <gtest/gtest.h>

namespace irops {
namespace {

constexpr Time kDawn{Minutes{28'000'000}};

Time at_hour(int hours) {
  return kDawn + Minutes{60 * hours};
}

TEST(Parking, SwapsOntoARotationThatIsIdleThroughTheOutage) {
  Network network;
  network.families.add("F");
  network.types.add("F");
  const AirportId a = network.airports.add({"A", "UTC"});
  const AirportId b = network.airports.add({"B", "UTC"});
  const AirportId c = network.airports.add({"C", "UTC"});
  const auto add_aircraft = [&](AirportId start, const std::vector<std::pair<AirportId, int>>& legs) {
    const AircraftId tail =
        network.aircraft.add({std::to_string(network.aircraft.size()), FamilyId(0), AircraftTypeId(0), 150, 2000, start,
                              kDawn, legs.back().first, at_hour(20)});
    for (const auto& [destination, hour] : legs) {
      network.flights.add({std::to_string(network.flights.size()), std::exchange(start, destination), destination,
                           at_hour(hour), at_hour(hour + 1), tail});
    }
    return tail;
  };
  // The first aircraft would fly during its outage, and the third is idle then.
  const AircraftId grounded = add_aircraft(a, {{c, 1}, {a, 6}, {c, 8}});
  add_aircraft(a, {{b, 1}, {a, 3}, {c, 7}});
  add_aircraft(b, {{c, 3}, {b, 5}, {a, 12}});
  Disruption disruption = no_disruption(network);
  disruption.outages.push_back({grounded, at_hour(6), at_hour(12)});

  const Timetable timetable = park_for_outages(Day(Problem::integrated, network, disruption));
  Legs flown;
  for (const FlightId id : timetable.ids()) {
    EXPECT_TRUE(timetable[id].operated);
    EXPECT_EQ(timetable[id].departure, network.flights[id].departure);
    if (timetable[id].tail == grounded) {
      flown.push_back(id);
    }
  }
  EXPECT_FALSE(flown.empty());
  EXPECT_TRUE(std::ranges::all_of(flown, [&](FlightId id) {
    return timetable[id].arrival <= at_hour(6) || timetable[id].departure >= at_hour(12);
  }));
}

}  // namespace
}  // namespace irops
