#include <gtest/gtest.h>

#include <functional>
#include <random>

#include "recovery/solve.hpp"
#include "support/solving.hpp"

// Every time and duration here is a multiple of one step, so some optimal plan is too, and enumeration finds it.
// The enumerations know no rule: the checker judges every plan that they try.

namespace irops {
namespace {

constexpr Minutes kStep{10};
constexpr Time kMorning{Minutes{28'000'000}};
constexpr double kNoPlan = 1e18;

struct TinyDay {
  Network network;
  Disruption disruption;
};

class TinyDays {
 public:
  explicit TinyDays(unsigned seed) : random_(seed) {}

  TinyDay make(Problem problem) {
    Network& network = day_.network;
    network.rules = {.turn_minutes = 2 * kStep,
                     .crew_connection_minutes = 2 * kStep,
                     .aircraft_change_minutes = kStep,
                     .passenger_connection_minutes = 3 * kStep,
                     .briefing_minutes = 4 * kStep,
                     .max_sit_minutes = (4 + below(20)) * kStep,
                     .max_duty_legs = 2 + below(2),
                     .max_delay_minutes = 3 * kStep};
    for (int airport = 0; airport < 3; ++airport) {
      network.airports.add({"A" + std::to_string(airport), "UTC"});
    }
    for (const char* name : {"F", "G"}) {
      network.families.add(name);
      network.types.add(name);
    }
    add_aircraft(2 + (problem == Problem::crew ? below(2) : 0));
    add_aircraft(2);
    add_crew(CrewKind::reserve, network.aircraft[AircraftId(0)].family, AirportId(below(3)), {});
    for (const FlightId first : network.flights.ids()) {
      network.itineraries.add({"P" + std::to_string(network.itineraries.size()), 1 + below(40), {first}});
      for (const FlightId second : network.flights.ids()) {
        if (network.flights[first].destination == network.flights[second].origin &&
            network.flights[first].departure < network.flights[second].departure) {
          network.itineraries.add({"P" + std::to_string(network.itineraries.size()), 1 + below(8), {first, second}});
        }
      }
    }
    disrupt(problem);
    return day_;
  }

  /// Each aircraft's second flight is the next morning's, and days are a few steps long.
  TinyDay make_with_rests() {
    make(Problem::integrated);
    Network& network = day_.network;
    day_.disruption.flights[FlightId(3)].cancelled = false;
    network.rules.briefing_minutes = kStep;
    network.rules.min_rest_minutes = 5 * kStep;
    network.rules.max_sit_minutes = (3 + below(3)) * kStep;
    network.rules.hotel_cost = 100 + below(3000);
    network.rules.away_cost_per_hour = 6 * below(40);
    for (const FlightId morning : {FlightId(1), FlightId(3)}) {
      Flight& flight = network.flights[morning];
      const Minutes night = (3 + below(3)) * kStep;
      flight.departure += night;
      flight.arrival += night;
      network.aircraft[flight.tail].due_by += night + kStep;
    }
    for (Crew& crew : network.crews) {
      crew.due_by += 6 * kStep;
      crew.max_duty = (7 + below(5)) * kStep;
    }
    return day_;
  }

 private:
  int below(int count) { return static_cast<int>(random_() % count); }

  void add_aircraft(int legs) {
    Network& network = day_.network;
    const int family = below(5) == 0 ? 1 : 0;
    const AircraftId tail(network.aircraft.size());
    const AirportId start(below(2));
    AirportId airport = start;
    Time time = kMorning + below(4) * kStep;
    Legs flights;
    for (int leg = 0; leg < legs; ++leg) {
      const AirportId next(airport.index() == 2 ? below(2)
                                                : 1 + below(2) - (airport.index() == 1 && below(2) == 0 ? 1 : 0));
      const AirportId destination = next == airport ? AirportId(2) : next;
      const Time arrival = time + (4 + below(3)) * kStep;
      flights.push_back(network.flights.add(
          {"F" + std::to_string(network.flights.size()), airport, destination, time, arrival, tail}));
      airport = destination;
      time = arrival + (2 + below(3)) * kStep;
    }
    network.aircraft.add({"T" + std::to_string(tail.index()), FamilyId(family), AircraftTypeId(family), 500,
                          2000.0 + 600 * below(2), start, kMorning, airport,
                          network.flights[flights.back()].arrival + (1 + below(3)) * kStep, below(3) == 0});
    add_crew(CrewKind::line, FamilyId(family), start, flights);
  }

  void add_crew(CrewKind kind, FamilyId family, AirportId start, const Legs& flights) {
    day_.network.crews.add({"C" + std::to_string(day_.network.crews.size()), family, kind, start,
                            kMorning - (1 + below(5)) * kStep, AirportId(below(3)), kMorning + (18 + below(15)) * kStep,
                            (16 + below(16)) * kStep, flights});
  }

  void disrupt(Problem problem) {
    Disruption& disruption = day_.disruption = no_disruption(day_.network);
    for (FlightDisruption& flight : disruption.flights) {
      flight.delay = (below(5) - 1) * kStep;
    }
    disruption.flights[FlightId(0)].earliest_departure = kMorning + below(4) * kStep;
    disruption.absent[CrewId(1)] = below(5) == 0;
    if (below(3) == 0) {
      const Time from = kMorning + below(14) * kStep;
      disruption.outages.push_back({AircraftId(below(2)), from, from + 2 * kStep});
    }
    if (problem == Problem::integrated) {
      const Time from = kMorning + below(12) * kStep;
      disruption.capacities.push_back({AirportId(below(3)), from, from + 4 * kStep, below(2), below(2)});
      disruption.flights[FlightId(3)].cancelled = below(6) == 0;
    }
  }

  std::mt19937 random_;
  TinyDay day_;
};

FlightPlan flying(const TinyDay& day, FlightId id, Time departure, AircraftId tail) {
  const Flight& flight = day.network.flights[id];
  return {true, departure,
          flight.arrival + std::max(Minutes{0}, departure - flight.departure + day.disruption.flights[id].delay), tail};
}

Plan empty_plan(const TinyDay& day) {
  return {Table<FlightId, FlightPlan>(day.network.flights.size()), Table<CrewId, Legs>(day.network.crews.size()), {}};
}

/// Tries every set of duties on the plan's times. A duty that is illegal stays so whatever is added to it.
double cheapest_duties(Problem problem, const TinyDay& day, Plan& plan, CrewId crew) {
  if (crew.index() == std::ssize(day.network.crews)) {
    Plan named = plan;
    for (const CrewId each : plan.duties.ids()) {
      for (const FlightId flight : plan.duties[each]) {
        if (day.network.crews[each].family == day.network.aircraft[plan.flights[flight].tail].family) {
          named.flights[flight].crew = each;
        }
      }
    }
    return check_plan(problem, day.network, day.disruption, named).cost;
  }
  double least = cheapest_duties(problem, day, plan, CrewId(crew.index() + 1));
  Legs& duty = plan.duties[crew];
  const AirportId airport =
      duty.empty() ? day.network.crews[crew].start_airport : day.network.flights[duty.back()].destination;
  for (const FlightId flight : plan.flights.ids()) {
    duty.push_back(flight);
    if (day.network.flights[flight].origin == airport &&
        check_plan(problem, day.network, day.disruption, plan).legal()) {
      least = std::min(least, cheapest_duties(problem, day, plan, crew));
    }
    duty.pop_back();
  }
  return least;
}

double crew_optimum(const TinyDay& day, Plan& plan, FlightId id) {
  if (id.index() == std::ssize(day.network.flights)) {
    return check_plan(Problem::crew, day.network, day.disruption, plan).legal()
               ? cheapest_duties(Problem::crew, day, plan, CrewId(0))
               : kNoPlan;
  }
  const Flight& flight = day.network.flights[id];
  const bool follows = id.index() > 0 && day.network.flights[FlightId(id.index() - 1)].tail == flight.tail;
  const Time first =
      std::max(flight.departure, follows ? plan.flights[FlightId(id.index() - 1)].arrival + 2 * kStep : kMorning);
  double least = kNoPlan;
  for (Time departure = first; departure <= flight.departure + 24 * kStep; departure += kStep) {
    plan.flights[id] = flying(day, id, departure, flight.tail);
    least = std::min(least, crew_optimum(day, plan, FlightId(id.index() + 1)));
  }
  return least;
}

double schedule_optimum(const TinyDay& day, Plan& plan, FlightId id) {
  if (id.index() == std::ssize(day.network.flights)) {
    const Verdict verdict = check_plan(Problem::integrated, day.network, day.disruption, plan);
    // Nobody has been rebooked, which is no concern of the schedule stage.
    const bool flyable = std::all_of(verdict.violations.begin(), verdict.violations.end(),
                                     [](const Violation& each) { return each.rule == "passenger_count"; });
    return flyable ? *verdict.schedule_objective : kNoPlan;
  }
  plan.flights[id] = {};
  double least = schedule_optimum(day, plan, FlightId(id.index() + 1));
  const Time first =
      std::max(day.network.flights[id].departure, day.disruption.flights[id].earliest_departure.value_or(kMorning));
  for (const AircraftId tail : day.network.aircraft.ids()) {
    for (Time departure = first; departure <= first + day.network.rules.max_delay_minutes; departure += kStep) {
      plan.flights[id] = flying(day, id, departure, tail);
      least = std::min(least, schedule_optimum(day, plan, FlightId(id.index() + 1)));
    }
  }
  return least;
}

/// With seats to spare, each itinerary's passengers take the best trip on their own.
void choose_trips(const TinyDay& day, Plan& plan) {
  const Network& network = day.network;
  std::vector<Legs> trips{{}};
  for (std::size_t trip = 0; trip < trips.size(); ++trip) {
    for (const FlightId flight : plan.flights.ids()) {
      if (Legs legs = trips[trip];
          plan.flights[flight].operated &&
          (legs.empty() || (network.flights[legs.back()].destination == network.flights[flight].origin &&
                            plan.flights[legs.back()].arrival + 3 * kStep <= plan.flights[flight].departure))) {
        legs.push_back(flight);
        trips.push_back(legs);
      }
    }
  }
  plan.moves.clear();
  for (const ItineraryId id : network.itineraries.ids()) {
    if (std::ranges::count(trips, network.itineraries[id].flights) == 0) {
      plan.moves.push_back({id, network.itineraries[id].passengers, {}});
    }
  }
  for (Move& move : plan.moves) {
    std::pair<double, Legs> best{kNoPlan, {}};
    for (const Legs& trip : trips) {
      move.flights = trip;
      if (const Verdict verdict = check_plan(Problem::integrated, network, day.disruption, plan); verdict.legal()) {
        best = std::min(best, {verdict.cost, trip});
      }
    }
    move.flights = best.second;
  }
}

/// Over times, tails, trips and duties. No duty costs less than nothing, so a timetable that is too dear without crews
/// is left at that.
void lower_to_integrated_optimum(const TinyDay& day, const TinyDay& crewless, Plan& plan, FlightId id, double& least) {
  if (id.index() == std::ssize(day.network.flights)) {
    Plan bare{plan.flights, {}, {}};
    if (std::ranges::all_of(check_plan(Problem::integrated, crewless.network, crewless.disruption, bare).violations,
                            [](const Violation& each) { return each.rule == "passenger_count"; })) {
      choose_trips(crewless, bare);
      plan.moves = bare.moves;
      if (check_plan(Problem::integrated, crewless.network, crewless.disruption, bare).cost < least) {
        least = std::min(least, cheapest_duties(Problem::integrated, day, plan, CrewId(0)));
      }
    }
    return;
  }
  const Time first =
      std::max(day.network.flights[id].departure, day.disruption.flights[id].earliest_departure.value_or(kMorning));
  for (const AircraftId tail : day.network.aircraft.ids()) {
    for (Time departure = first; departure <= first + day.network.rules.max_delay_minutes; departure += kStep) {
      plan.flights[id] = flying(day, id, departure, tail);
      lower_to_integrated_optimum(day, crewless, plan, FlightId(id.index() + 1), least);
    }
  }
  plan.flights[id] = {};
  lower_to_integrated_optimum(day, crewless, plan, FlightId(id.index() + 1), least);
}

/// Returns on how many days the plan was proved optimal.
int expect_integrated_bounds(unsigned first_seed, unsigned end_seed) {
  int proved = 0;
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    const TinyDay day = TinyDays(seed).make(Problem::integrated);
    TinyDay crewless = day;
    crewless.network.crews = {};
    crewless.disruption.absent = {};
    Plan plan = empty_plan(day);
    double optimum = kNoPlan;
    lower_to_integrated_optimum(day, crewless, plan, FlightId(0), optimum);
    const SolveResult result = solve(Problem::integrated, day.network, day.disruption,
                                     {.work_limit = 5, .threads = 1, .replanning = {.cost_alone = true}});
    EXPECT_LE(result.lower_bound.value_or(kNoPlan), optimum + 0.01) << "seed " << seed;
    EXPECT_GE(result.verdict.cost, optimum - 0.01) << "seed " << seed;
    EXPECT_EQ(rejected_plans(result), 0);
    proved += result.status == SolveStatus::optimal ? 1 : 0;
  }
  return proved;
}

void expect_crew_optima(unsigned first_seed, unsigned end_seed) {
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    const TinyDay day = TinyDays(seed).make(Problem::crew);
    Plan plan = empty_plan(day);
    const double optimum = crew_optimum(day, plan, FlightId(0));
    for (const std::string& rule : branching::built_in_plugins().rules.names()) {
      const SolveResult result = solve(Problem::crew, day.network, day.disruption,
                                       {.work_limit = 5, .threads = 1, .strategy = {.rule = rule}});
      EXPECT_NEAR(result.verdict.cost, optimum, 0.01) << "seed " << seed << ", " << rule;
      EXPECT_EQ(result.status, SolveStatus::optimal) << "seed " << seed << ", " << rule;
      EXPECT_EQ(rejected_plans(result), 0);
    }
  }
}

/// The pricers have to wait for a crew that is absent for a time, or their bound would be too high.
void expect_optima_with_absences(unsigned first_seed, unsigned end_seed) {
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    TinyDay day = TinyDays(seed).make(Problem::crew);
    if (day.network.flights.size() > 4) {
      continue;  // Enumeration takes too long.
    }
    for (const CrewId crew : day.network.crews.ids()) {
      const Time from = kMorning + ((static_cast<int>(seed) + 5 * crew.index()) % 13 - 6) * kStep;
      day.disruption.absences.push_back({crew, from, from + static_cast<int>(1 + seed % 3) * kStep});
    }
    Plan plan = empty_plan(day);
    const double optimum = crew_optimum(day, plan, FlightId(0));
    const SolveResult result = solve(Problem::crew, day.network, day.disruption, {.work_limit = 5, .threads = 1});
    EXPECT_NEAR(result.verdict.cost, optimum, 0.01) << "seed " << seed;
    EXPECT_LE(result.lower_bound.value_or(kNoPlan), optimum + 0.01) << "seed " << seed;
    EXPECT_EQ(rejected_plans(result), 0);
  }
}

/// Returns on how many days the plan has a rest.
int expect_optima_with_rests(unsigned first_seed, unsigned end_seed) {
  int with_rests = 0;
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    const TinyDay day = TinyDays(seed).make_with_rests();
    Plan plan = empty_plan(day);
    const double optimum = crew_optimum(day, plan, FlightId(0));
    const SolveResult result = solve(Problem::crew, day.network, day.disruption, {.work_limit = 5, .threads = 1});
    EXPECT_NEAR(result.verdict.cost, optimum, 0.01) << "seed " << seed;
    EXPECT_LE(result.lower_bound.value_or(kNoPlan), optimum + 0.01) << "seed " << seed;
    EXPECT_EQ(rejected_plans(result), 0);
    with_rests += std::ranges::any_of(result.plan.duties, [](const Legs& legs) { return legs.size() > 1; }) ? 1 : 0;

    plan = empty_plan(day);
    const double schedule = schedule_optimum(day, plan, FlightId(0));
    const SolveResult staged =
        solve(Problem::integrated, day.network, day.disruption, {.work_limit = 5, .threads = 1, .method = "staged"});
    EXPECT_NEAR(staged.verdict.schedule_objective.value_or(kNoPlan), schedule, 0.01) << "seed " << seed;
  }
  return with_rests;
}

void expect_schedule_optima(unsigned first_seed, unsigned end_seed) {
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    const TinyDay day = TinyDays(seed).make(Problem::integrated);
    Plan plan = empty_plan(day);
    const double optimum = schedule_optimum(day, plan, FlightId(0));
    const SolveResult result =
        solve(Problem::integrated, day.network, day.disruption, {.work_limit = 5, .threads = 1, .method = "staged"});
    EXPECT_NEAR(result.verdict.schedule_objective.value_or(kNoPlan), optimum, 0.01) << "seed " << seed;
    EXPECT_EQ(result.status, SolveStatus::optimal) << "seed " << seed;
    EXPECT_TRUE(result.verdict.legal());
    EXPECT_EQ(rejected_plans(result), 0);
  }
}

TEST(BruteForce, AgreesOnTheCrewProblem) {
  expect_crew_optima(0, 2);
}

TEST(SlowBruteForce, AgreesOnPairings) {
  EXPECT_GT(expect_optima_with_rests(0, 16), 5);
}

TEST(BruteForce, AgreesOnTheScheduleStage) {
  expect_schedule_optima(0, 5);
}

TEST(SlowBruteForce, AgreesOnTheIntegratedProblem) {
  // The bound stays open on the days on which a crew would gain by changing aircraft in no time.
  EXPECT_GT(expect_integrated_bounds(0, 30), 15);
}

TEST(SlowBruteForce, AgreesOnTheCrewProblem) {
  expect_crew_optima(2, 16);
}

TEST(SlowBruteForce, AgreesWhereAbsencesHaveTimes) {
  expect_optima_with_absences(0, 8);
}

TEST(SlowBruteForce, AgreesOnTheScheduleStage) {
  expect_schedule_optima(5, 200);
}

}  // namespace
}  // namespace irops
