#include <gtest/gtest.h>

#include <functional>
#include <random>

#include "instances/duty_limits.hpp"
#include "instances/generator/generator.hpp"
#include "pricing/copy_search.hpp"
#include "pricing/duty_search.hpp"
#include "pricing/hold_costs.hpp"
#include "pricing/timing_slack.hpp"
#include "pricing/trip_search.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

class Searches : public testing::Test {
 protected:
  Searches() : network_(generate_network({.flights = 70, .seed = 4})), disruption_(no_disruption(network_)) {
    for (const FlightId id : network_.flights.ids()) {
      const Flight& flight = network_.flights[id];
      timetable_.add({true, flight.departure, flight.arrival, flight.tail});
    }
  }

  int below(int count) { return static_cast<int>(random_() % count); }

  /// Calls `visit` for every chain of flights from an airport for which `may_add` held at each step.
  void for_chains(AirportId airport, Legs& legs, const std::function<bool(const Legs&)>& may_add,
                  const std::function<void(const Legs&)>& visit) {
    for (const FlightId id : network_.flights.ids()) {
      legs.push_back(id);
      if (network_.flights[id].origin == airport && may_add(legs)) {
        visit(legs);
        for_chains(network_.flights[id].destination, legs, may_add, visit);
      }
      legs.pop_back();
    }
  }

  Network network_;
  Disruption disruption_;
  Timetable timetable_;
  std::mt19937 random_{7};
};

TEST_F(Searches, TheCheapestCopyIsThatOfAScanOverMinutesAndSpeeds) {
  network_.rules.max_speedup_percent = 8;
  network_.rules.max_slowdown_percent = 5;
  network_.rules.slowdown_saving_per_minute = 3;
  for (FlightDisruption& flight : disruption_.flights) {
    flight.delay = Minutes{below(50) - 20};
  }
  const Day day(Problem::integrated, network_, disruption_);
  CopySearch search(day);
  for (const FlightId id : network_.flights.ids()) {
    const Flight& flight = network_.flights[id];
    const Window cheap{flight.departure + Minutes{below(60)}, flight.departure + Minutes{60 + below(60)}};
    const Window dear{flight.arrival + Minutes{below(60)}, flight.arrival + Minutes{60 + below(60)}};
    const Outage outage{flight.tail, flight.arrival + Minutes{below(90)}, flight.arrival + Minutes{100}};
    StepCost none;
    StepCost leaving;
    StepCost landing;
    leaving.add(cheap.earliest, cheap.latest, -900);
    landing.add(dear.earliest, dear.latest, 700);
    leaving.finish();
    landing.finish();
    double least = 1e9;
    for (Time departure = flight.departure; departure <= day.latest(id); departure += Minutes{1}) {
      for (Minutes gained = -day.most_slowdown(id); gained <= day.most_speedup(id); ++gained) {
        const Time arrival = day.arrival(id, departure) - gained;
        if (arrival >= flight.arrival && (arrival <= outage.from || departure >= outage.to)) {
          least = std::min(least, 9.0 * (arrival - flight.arrival).count() + day.objective().speed(gained) -
                                      (cheap.earliest <= departure && departure <= cheap.latest ? 900 : 0) +
                                      (dear.earliest <= arrival && arrival <= dear.latest ? 700 : 0));
        }
      }
    }
    const FlightCopy copy = search.run({id,
                                        {flight.departure, day.latest(id)},
                                        {kDistantPast, kDistantFuture},
                                        0,
                                        DelayCost(9),
                                        {&leaving, &none, &none, &none},
                                        {&none, &landing, &none},
                                        {&outage, 1}});
    EXPECT_NEAR(copy.value, least, 1e-9) << flight.name;
  }
}

TEST_F(Searches, TheCheapestTripIsThatOfAnEnumeration) {
  const Day day(Problem::integrated, network_, disruption_);
  const RouteMap routes(network_);
  TripSearch search(day, routes);
  Table<FlightId, double> prices(network_.flights.size());
  for (double& price : prices) {
    price = below(3) == 0 ? kNoSeat : below(300);
  }
  int connecting = 0;
  for (const ItineraryId id : network_.itineraries.ids()) {
    const Itinerary& booked = network_.itineraries[id];
    const Flight& first = day.flight(booked.flights.front());
    double least = 1000;
    Legs chain;
    const auto may_add = [&](const Legs& legs) {
      const Time ready =
          legs.size() == 1 ? first.departure : day.flight(legs.end()[-2]).arrival + day.passenger_connection();
      return legs.size() <= 3 && day.flight(legs.back()).departure >= ready;
    };
    for_chains(first.origin, chain, may_add, [&](const Legs& legs) {
      double value =
          day.objective().rebooking() + day.objective().passenger_delay(booked, day.flight(legs.back()).arrival);
      for (const FlightId leg : legs) {
        value += prices[leg];
      }
      least = day.flight(legs.back()).destination == day.flight(booked.flights.back()).destination
                  ? std::min(least, value)
                  : least;
    });
    const PricedTrip trip = search.run(timetable_, prices, id, 3, 1000);
    EXPECT_NEAR(trip.value, least, 1e-9) << booked.name;
    connecting += trip.legs.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(connecting, 0);
}

TEST_F(Searches, TheCheapestDutyIsThatOfAnEnumeration) {
  for (const bool part117 : {false, true}) {
    network_.rules.part117 = part117;
    const Day day(Problem::crew, network_, disruption_);
    Table<FlightId, LegOffer> offers;
    for (const FlightId id : network_.flights.ids()) {
      offers.add({.flown = true,
                  .window = {day.earliest(id), day.earliest(id)},
                  .cruise = day.cruise(id),
                  .next_on_aircraft = day.standing_successor(id),
                  .family = network_.aircraft[day.flight(id).tail].family,
                  .cover_dual = static_cast<double>(below(4000))});
    }
    const DutyNetwork connections(day, offers);
    DutySearch search(day);
    std::vector<CrewId> everyone;
    for (const CrewId id : network_.crews.ids()) {
      everyone.push_back(id);
    }
    for (const std::vector<CrewId>& group : alike_crews(day, everyone)) {
      search.prepare(connections, group);
      for (const CrewId id : group) {
        const Crew& crew = network_.crews[id];
        const auto may_add = [&](const Legs& legs) {
          const Flight& last = day.flight(legs.back());
          const DutyLimit limit =
              duty_limit(network_, network_.rules, crew, day.report(id, legs.front()), legs.size(), true);
          Minutes flight_time{0};
          for (const FlightId leg : legs) {
            flight_time += day.flight(leg).block();
          }
          if (std::ssize(legs) > day.rules().max_duty_legs ||
              last.arrival > std::min(limit.latest_arrival, limit.latest_scheduled_arrival) ||
              day.report(id, legs.front()) > limit.latest_report ||
              flight_time > limit.flight_time.value_or(flight_time)) {
            return false;
          }
          if (legs.size() == 1) {
            return last.departure >= crew.available_from + day.rules().briefing_minutes;
          }
          const Minutes sit = last.departure - day.flight(legs.end()[-2]).arrival;
          return sit >= day.crew_connection(day.standing_successor(legs.end()[-2]) == legs.back()) &&
                 sit <= day.rules().max_sit_minutes;
        };
        double least = 1e6;
        Legs chain;
        for_chains(crew.start_airport, chain, may_add, [&](const Legs& legs) {
          double value = FlownDuty(day, timetable_, day.commitments().standing_successors, id, legs).state.finish(day);
          for (const FlightId leg : legs) {
            value -= offers[leg].family == crew.family ? offers[leg].cover_dual : 0;
          }
          least = std::min(least, value);
        });
        EXPECT_NEAR(search.run({.crew = id, .below = 1e6, .most_expansions = 100'000, .exact = true}).least, least,
                    1e-6)
            << crew.name;
        EXPECT_LE(search.run({.crew = id, .below = 1e6, .most_expansions = 1, .exact = true}).least, least + 1e-6)
            << crew.name;
      }
    }
  }
}

TEST_F(Searches, NoTimingCostsLessThanTheCheapestPlusItsLegsSlack) {
  const Day day(Problem::crew, network_, disruption_);
  const Table<AircraftId, Legs> rotations = planned_rotations(network_);
  double charged = 0;
  for (const AircraftId tail : rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day, tail, rotations[tail]);
    std::vector<RotationLeg> legs;
    std::vector<double> credits;
    for (const Window& window : windows) {
      legs.push_back({rotations[tail][legs.size()], window, {window.earliest + Minutes{below(50)}}});
      credits.push_back(below(2000));
    }
    const auto cost = [&](int leg, Time departure) {
      return 20.0 * (departure - windows[leg].earliest).count() -
             (departure >= legs[leg].cheaper_from[0] ? credits[leg] : 0);
    };
    const double least = cheapest_timing(day, tail, legs, cost).cost;
    std::vector<TimingSlack> slacks(legs.size());
    share_timing_slack(day, tail, legs, cost, least, slacks);
    for (int sample = 0; sample < 200; ++sample) {
      double margin = -least;
      Time ready = kDistantPast;
      for (int leg = 0; leg < std::ssize(legs); ++leg) {
        const Time wanted = std::max(ready, windows[leg].earliest) + Minutes{below(2) * below(1 + sample)};
        const Time departure = std::min(wanted, windows[leg].latest);
        ready = day.ready(legs[leg].flight, departure, day.arrival(legs[leg].flight, departure));
        double share = slacks[leg].hold_cost(departure);
        for (const auto& [until, step] : slacks[leg].hurrying) {
          share += departure <= until ? step : 0;
        }
        margin += cost(leg, departure) - share;
        charged += share;
      }
      ASSERT_GE(margin, -1e-6);
    }
  }
  EXPECT_GT(charged, 0);
}

TEST_F(Searches, AdaptiveConnectionTimesGrowWithTheTargetUpToTheLongestSit) {
  const Day day(Problem::crew, network_, disruption_);
  const ConnectionLimits few = adaptive_connection_limits(day, 1);
  const ConnectionLimits many = adaptive_connection_limits(day, 1000);
  int shorter = 0;
  for (const FlightId id : network_.flights.ids()) {
    EXPECT_EQ(many[id], day.rules().max_sit_minutes);
    EXPECT_GE(few[id], Minutes{30});
    shorter += few[id] < many[id] ? 1 : 0;
  }
  EXPECT_GT(shorter, 35);
}

TEST_F(Searches, AHoldCostsAtLeastItsOwnPassengersDelayAndNeverLessForLonger) {
  const Day day(Problem::crew, network_, disruption_);
  const HoldCosts holds = price_holds(day, timetable_, planned_rotations(network_));
  for (const Itinerary& itinerary : network_.itineraries) {
    const std::vector<float>& costs = holds[itinerary.flights.back()];
    EXPECT_EQ(costs.front(), 0);
    EXPECT_TRUE(std::is_sorted(costs.begin(), costs.end()));
    EXPECT_GE(costs.back() + 1e-2,
              itinerary.passengers * day.objective().passenger_delay().rate() * static_cast<double>(costs.size() - 1));
  }
}

}  // namespace
}  // namespace irops
