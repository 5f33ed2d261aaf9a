#include "instances/generator/generator.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "instances/checker.hpp"
#include "instances/generator/crews.hpp"
#include "instances/generator/geography.hpp"
#include "instances/generator/passengers.hpp"

namespace irops {
namespace {

std::vector<GeneratorOptions> airlines_of(std::initializer_list<int> sizes) {
  std::vector<GeneratorOptions> airlines;
  for (const int flights : sizes) {
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
      airlines.push_back({flights, seed, AirlineShape::point_to_point});
      airlines.push_back({flights, seed, AirlineShape::hub});
    }
  }
  return airlines;
}

std::string airline_label(const GeneratorOptions& options) {
  return fmt::format("{} flights, seed {}, hub {}", options.flights, options.seed, options.shape == AirlineShape::hub);
}

void expect_free_as_planned(const Network& network) {
  Plan plan;
  for (const Flight& flight : network.flights) {
    plan.flights.add({true, flight.departure, flight.arrival, flight.tail, {}});
  }
  for (const Crew& crew : network.crews) {
    const CrewId id = plan.duties.add(crew.flights);
    for (const FlightId flight : crew.flights) {
      EXPECT_FALSE(std::exchange(plan.flights[flight].crew, id).valid()) << "two crews share a flight";
    }
  }
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Verdict verdict = check_plan(problem, network, no_disruption(network), plan);
    ASSERT_TRUE(verdict.legal()) << verdict.violations[0].message;
    EXPECT_EQ(verdict.cost, 0);
    EXPECT_EQ(verdict.schedule_objective.value_or(0), 0);
  }
}

template <typename Values, typename Predicate>
auto how_many(const Values& values, Predicate predicate) {
  return std::count_if(values.begin(), values.end(), predicate);
}

TEST(Generator, MakesALegalFreeDayOfExactlyTheSizeAsked) {
  for (const GeneratorOptions& options : airlines_of({1, 3, 4, 7, 20, 21, 99, 600})) {
    SCOPED_TRACE(airline_label(options));
    const Network network = generate_network(options);
    EXPECT_EQ(network.flights.size(), options.flights);
    expect_free_as_planned(network);
  }
}

TEST(SlowGenerator, MakesALegalFreeDayAtTheTopSize) {
  const Network network = generate_network({50'000, 1, AirlineShape::hub});
  EXPECT_EQ(network.flights.size(), 50'000);
  expect_free_as_planned(network);
}

TEST(Generator, RefusesAnAirlineWithNoFlights) {
  EXPECT_THROW(static_cast<void>(generate_network({})), std::invalid_argument);
}

TEST(Generator, LooksLikeAnAirline) {
  for (const GeneratorOptions& options : airlines_of({800})) {
    SCOPED_TRACE(airline_label(options));
    const Network network = generate_network(options);
    EXPECT_EQ(network.families.size(), 3);
    EXPECT_GT(network.types.size(), network.families.size());
    EXPECT_NEAR(800.0 / static_cast<double>(network.aircraft.size()), 5.5, 1.5);
    EXPECT_NEAR(800.0 / static_cast<double>(network.crews.size()), 2.7, 0.7);
    EXPECT_GT(how_many(network.aircraft, [](const Aircraft& aircraft) { return aircraft.maintenance; }), 0);
    EXPECT_GT(how_many(network.crews, [](const Crew& crew) { return crew.kind == CrewKind::reserve; }), 20);
    EXPECT_GT(how_many(network.itineraries, [](const Itinerary& trip) { return trip.flights.size() > 1; }), 600);
  }
}

TEST(Generator, AHubAirlineFliesOnlyToAndFromItsHubs) {
  const Network network = generate_network({200, 1, AirlineShape::hub});
  const AirportId hub(0);
  EXPECT_EQ(how_many(network.flights,
                     [&](const Flight& flight) { return (flight.origin == hub) != (flight.destination == hub); }),
            200);
}

TEST(Generator, CrewsAndPassengersFollowTheRulesOfAGivenSchedule) {
  Network network = generate_network({300, 5, AirlineShape::hub});
  network.crews = {};
  network.itineraries = {};
  for (Airport& airport : network.airports) {
    airport.latitude.reset();
  }
  network.rules.crew_connection_minutes = Minutes{45};
  network.rules.passenger_connection_minutes = Minutes{70};
  network.rules.briefing_minutes = Minutes{90};
  network.rules.max_sit_minutes = Minutes{80};
  network.rules.max_duty_legs = 2;
  add_line_crews(network, 1);
  add_reserves(network, 1);
  add_itineraries(network, 1, 100);
  EXPECT_GT(network.itineraries.size(), network.flights.size());
  expect_free_as_planned(network);
}

TEST(Generator, DistancesAreNearTheGreatCircle) {
  const Airport new_york{"JFK", "", {}, 40.64, -73.78};
  const Airport los_angeles{"LAX", "", {}, 33.94, -118.41};
  EXPECT_NEAR(generator::distance_km(new_york, los_angeles).value_or(0), 3974, 80);
  EXPECT_NEAR(generator::distance_km({"W", "", {}, 0, 179}, {"E", "", {}, 0, -179}).value_or(0), 222, 2);
  EXPECT_EQ(generator::distance_km(new_york, Airport{}), std::nullopt);
}

TEST(SampleStorm, LeavesTheCrewProblemRotationsWithNoGaps) {
  int cancelled = 0;
  for (const GeneratorOptions& options : airlines_of({3, 6, 20, 400})) {
    SCOPED_TRACE(airline_label(options));
    const Network network = generate_network(options);
    const Disruption storm = sample_disruption(Problem::crew, network, options.seed);
    Table<FlightId, int> flown(network.flights.size());
    const Table<AircraftId, Legs> rotations = given_rotations(network, storm);
    for (const AircraftId tail : rotations.ids()) {
      AirportId here = network.aircraft[tail].start_airport;
      for (const FlightId flight : rotations[tail]) {
        EXPECT_EQ(std::exchange(here, network.flights[flight].destination), network.flights[flight].origin);
        ++flown[flight];
      }
      EXPECT_EQ(here, network.aircraft[tail].end_airport);
    }
    for (const FlightId flight : network.flights.ids()) {
      EXPECT_EQ(flown[flight], storm.flights[flight].cancelled ? 0 : 1);
      cancelled += 1 - flown[flight];
    }
  }
  EXPECT_GT(cancelled, 0);
}

TEST(SampleStorm, GivesTheIntegratedProblemEveryKindOfTrouble) {
  for (const GeneratorOptions& options : airlines_of({20, 400})) {
    SCOPED_TRACE(airline_label(options));
    const Disruption storm = sample_disruption(Problem::integrated, generate_network(options), options.seed);
    EXPECT_EQ(how_many(storm.capacities, [](const Capacity& window) { return window.departures == 0; }), 1);
    EXPECT_GT(storm.capacities.size(), 1);
    EXPECT_FALSE(storm.outages.empty());
    EXPECT_GT(how_many(storm.absent, [](bool absent) { return absent; }), 0);
    EXPECT_GT(how_many(storm.flights, [](const auto& flight) { return flight.cancelled; }), 0);
    EXPECT_GT(how_many(storm.flights, [](const auto& flight) { return flight.delay > Minutes{0}; }), 0);
    EXPECT_GT(how_many(storm.flights, [](const auto& flight) { return flight.earliest_departure.has_value(); }), 0);
  }
}

}  // namespace
}  // namespace irops
