#include "instances/checker.hpp"

#include <set>

#include "instances/duty_limits.hpp"
#include "instances/generator/crews.hpp"
#include "instances/generator/generator.hpp"
#include "small_airline.hpp"

namespace irops::test {
namespace {

class CheckerTest : public testing::Test {
 public:
  using Names = std::set<std::string>;
  using Parts = std::map<std::string, double>;

  [[nodiscard]] Verdict verdict(Problem problem = Problem::integrated) const {
    return check_plan(problem, network, disruption, plan);
  }

  [[nodiscard]] Names broken(Problem problem = Problem::integrated) const {
    Names rules;
    for (const Violation& violation : verdict(problem).violations) {
      rules.insert(violation.rule);
    }
    return rules;
  }

  void hold(FlightId flight, int minutes) {
    plan.flights[flight].departure += Minutes{minutes};
    plan.flights[flight].arrival += Minutes{minutes};
  }

  void cancel_last_flight() {
    plan.flights[f4] = {};
    plan.duties[c2] = {f3};
    plan.moves = {{p4, 30, {}}};
  }

  Network network = network_from(small_airline());
  Disruption disruption = no_disruption(network);
  Plan plan = as_scheduled(network);
  const FlightId f1{0}, f2{1}, f3{2}, f4{3};
  const AircraftId t1{0}, t2{1}, t3{2};
  const CrewId c1{0}, c2{1}, reserve{2};
  const ItineraryId p1{0}, p2{1}, p3{2}, p4{3};
};

TEST_F(CheckerTest, TheScheduleIsLegalAndFree) {
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    EXPECT_TRUE(verdict(problem).legal());
    EXPECT_EQ(verdict(problem).parts, Parts{});
  }
  EXPECT_EQ(verdict().schedule_objective, 0);
}

TEST_F(CheckerTest, APlanThatDoesNotFitTheNetworkIsIllegal) {
  plan.flights[f1].tail = AircraftId();
  EXPECT_EQ(broken(), Names{"plan_matches_network"});
  plan.flights[f1] = {true, Time::min(), Time::max(), t1, c1};
  EXPECT_EQ(broken(), Names{"plan_matches_network"});
  plan = {};
  EXPECT_EQ(broken(), Names{"plan_matches_network"});
}

TEST_F(CheckerTest, FlightsObeyTheDisruption) {
  disruption.flights[f1].cancelled = true;
  disruption.flights[f2].earliest_departure = network.flights[f2].departure + Minutes{1};
  disruption.flights[f3].delay = Minutes{1};
  EXPECT_EQ(broken(), (Names{"cancelled_flight", "early_departure", "arrival_time"}));
}

TEST_F(CheckerTest, ANegativeDelayAbsorbsAHoldButNeverLandsEarly) {
  disruption.flights[f4].delay = Minutes{-10};
  plan.flights[f4].departure += Minutes{4};
  EXPECT_EQ(broken(), Names{});
  plan.flights[f4].arrival -= Minutes{6};
  EXPECT_EQ(broken(), Names{"arrival_time"});
}

TEST_F(CheckerTest, CruiseSpeedIsLimitedAndPaidFor) {
  network.rules.max_speedup_percent = 10;
  plan.flights[f4].departure += Minutes{6};
  EXPECT_EQ(broken(), Names{});
  EXPECT_EQ(verdict().parts, (Parts{{"cruise_speed", 240}}));
  plan.flights[f4].departure += Minutes{1};
  EXPECT_EQ(broken(), Names{"arrival_time"});
}

TEST_F(CheckerTest, AircraftStartWhereAndWhenTheyAreAndTakeTheirTurn) {
  network.aircraft[t1].start_airport = AirportId(2);
  network.aircraft[t2].available_from = network.flights[f3].departure + Minutes{1};
  network.airports[AirportId(1)].turn = Minutes{31};
  EXPECT_EQ(broken(), (Names{"aircraft_start", "aircraft_available", "aircraft_turn"}));
}

TEST_F(CheckerTest, AnOutageMayTouchAFlightButNotOverlapIt) {
  disruption.outages = {{t2, network.flights[f3].arrival, network.flights[f4].departure}};
  EXPECT_EQ(broken(), Names{});
  disruption.outages[0].to += Minutes{1};
  EXPECT_EQ(broken(), Names{"aircraft_outage"});
}

TEST_F(CheckerTest, DutiesStartWhereAndWhenTheCrewIs) {
  network.crews[c1].start_airport = AirportId(2);
  network.crews[c2].available_from = network.flights[f3].departure - Minutes{44};
  EXPECT_EQ(broken(), (Names{"crew_start", "crew_briefing"}));
}

TEST_F(CheckerTest, DutiesKeepToTheirLimits) {
  network.crews[c2].max_duty = Minutes{225};
  network.rules.max_duty_legs = 2;
  network.rules.max_sit_minutes = Minutes{60};
  EXPECT_EQ(broken(), Names{});
  network.crews[c2].max_duty = Minutes{224};
  network.rules.max_duty_legs = 1;
  network.rules.max_sit_minutes = Minutes{59};
  EXPECT_EQ(broken(), (Names{"duty_end", "duty_legs", "crew_sit"}));
}

TEST_F(CheckerTest, AChangeOfAircraftTakesLongerAndADeadheadIsPaid) {
  plan.duties[c1] = {f1, f3};
  plan.flights[f2].crew = reserve;
  plan.duties[reserve] = {f2};
  network.rules.aircraft_change_minutes = Minutes{30};
  EXPECT_EQ(broken(), Names{});
  EXPECT_EQ(verdict().parts,
            (Parts{{"crew_changes", 100}, {"crew_pay", 360}, {"crew_transfers", 4000}, {"reserves", 4500}}));
  network.rules.aircraft_change_minutes = Minutes{31};
  EXPECT_EQ(broken(), Names{"crew_connection"});
}

TEST_F(CheckerTest, TheOperatingCrewIsPresentAboardAndQualified) {
  disruption.absent[c1] = true;
  plan.flights[f3].crew = reserve;
  network.crews[c2].family = network.aircraft[t3].family;
  EXPECT_EQ(broken(), (Names{"crew_absent", "operating_crew", "crew_qualification"}));
}

TEST_F(CheckerTest, AnAbsentCrewCostsNothingAndItsFlightsAreCalledOut) {
  disruption.absent[c1] = true;
  plan.duties[c1].clear();
  plan.flights[f1].crew = plan.flights[f2].crew = CrewId();
  EXPECT_EQ(broken(), Names{});
  EXPECT_EQ(verdict().parts, (Parts{{"callouts", 2 * (18 * 300 + 2000)}}));
  EXPECT_EQ(verdict().schedule_objective, 0.75 * (18 * 300 + 2000));
}

TEST_F(CheckerTest, ACancellationSavesItsFlyingAndStrandsItsAircraftCrewAndPassengers) {
  cancel_last_flight();
  EXPECT_EQ(broken(), Names{});
  EXPECT_EQ(verdict().parts, (Parts{{"cancellation_savings", -1200},
                                    {"crew_changes", 100},
                                    {"crew_transfers", 2000},
                                    {"out_of_position", 20000},
                                    {"stranded_passengers", 30000}}));
  EXPECT_EQ(verdict().schedule_objective, -1200 + 20000 + 12000 + 0.75 * 7400);
  EXPECT_EQ(broken(Problem::crew), (Names{"given_cancellations", "given_rotation"}));
  plan.duties[c2] = {f3, f4};
  EXPECT_EQ(broken(), Names{"duty_flight_cancelled"});
}

TEST_F(CheckerTest, AnotherTypeMayStandInButNotForMaintenance) {
  plan.flights[f2].tail = t2;
  plan.flights[f3].tail = plan.flights[f4].tail = t1;
  network.rules.aircraft_change_minutes = Minutes{0};
  plan.moves = {{p3, 20, {}}};
  EXPECT_EQ(broken(), Names{});
  EXPECT_EQ(verdict().parts, (Parts{{"aircraft_swaps", 1800},
                                    {"missed_maintenance", 50000},
                                    {"stranded_passengers", 20000},
                                    {"wrong_type", 4000}}));
  plan.moves[0].passengers = 19;
  EXPECT_EQ(broken(), Names{"seats"});
  plan.moves[0].passengers = 21;
  EXPECT_EQ(broken(), Names{"passenger_bumped"});
}

TEST_F(CheckerTest, CapacitiesAndTheLongestDelayBindOnlyTheIntegratedProblem) {
  disruption.capacities = {{AirportId(1), network.flights[f2].departure, network.flights[f3].departure, 1, 0}};
  network.rules.max_delay_minutes = Minutes{5};
  hold(f4, 5);
  EXPECT_EQ(broken(), Names{});
  disruption.capacities[0].to += Minutes{1};
  hold(f4, 1);
  EXPECT_EQ(broken(), (Names{"airport_capacity", "max_delay"}));
  EXPECT_EQ(broken(Problem::crew), Names{});
}

TEST_F(CheckerTest, ARotationMayEndLateOnlyThroughItsOwnDelays) {
  network.aircraft[t2].due_by = network.flights[f4].arrival;
  hold(f4, 30);
  EXPECT_EQ(broken(Problem::crew), Names{"aircraft_due"});
  disruption.outages = {{t2, network.flights[f3].arrival, plan.flights[f4].departure}};
  EXPECT_EQ(broken(Problem::crew), Names{});
  EXPECT_EQ(verdict(Problem::crew).parts, (Parts{{"crew_delay", 360}, {"passenger_delay", 300}}));
}

TEST_F(CheckerTest, AMissedConnectionMustBeRebookedOrStranded) {
  network.rules.passenger_connection_minutes = Minutes{61};
  EXPECT_EQ(verdict(Problem::crew).parts, (Parts{{"broken_itineraries", 8000}}));
  EXPECT_EQ(broken(), Names{"passenger_count"});
  plan.moves = {{p2, 20, {f1, f3}}, {p1, 0, {}}};
  EXPECT_EQ(broken(), (Names{"trip_connection", "empty_move"}));
}

TEST_F(CheckerTest, ANewTripGoesTheBookedWayAndNoEarlier) {
  cancel_last_flight();
  network.rules.max_itinerary_legs = 1;
  plan.moves = {{p4, 29, {}}, {p4, 1, {f1, f3}}};
  EXPECT_EQ(broken(), (Names{"trip_route", "trip_early", "trip_legs"}));
}

TEST_F(CheckerTest, Part117EndsADutyByLocalReportTimePlusTheExtension) {
  // C1 reports at 07:15 in New York, which gives 14 hours; in Chicago it is 06:15, which gives 13.
  network.rules.part117 = true;
  network.rules.max_delay_minutes = Minutes{2000};
  hold(f2, 14 * 60 - 195);
  EXPECT_EQ(broken(), Names{});
  network.airports[AirportId(0)].time_zone = "America/Chicago";
  network.rules.part117_extension_minutes = Minutes{59};
  EXPECT_EQ(broken(), Names{"part117_duty_period"});
  network.rules.part117_extension_minutes = Minutes{60};
  EXPECT_EQ(broken(), Names{});
}

TEST_F(CheckerTest, Part117LimitsFlightTimeWithoutExtension) {
  network.rules.part117 = true;
  network.rules.part117_extension_minutes = Minutes{120};
  network.flights[f2].arrival += Minutes{7 * 60};
  plan = as_scheduled(network);
  EXPECT_EQ(broken(), Names{});
  plan.flights[f2].arrival = network.flights[f2].arrival += Minutes{1};
  EXPECT_EQ(broken(), Names{"part117_flight_time"});
}

TEST(Part117Test, TablesChangeOnTheHour) {
  EXPECT_EQ(part117_duty_period(Minutes{239}, 1).count(), 540);
  EXPECT_EQ(part117_duty_period(Minutes{240}, 4).count(), 600);
  EXPECT_EQ(part117_duty_period(Minutes{719}, 5).count(), 750);
  EXPECT_EQ(part117_duty_period(Minutes{720}, 9).count(), 690);
  EXPECT_EQ(part117_duty_period(Minutes{1439}, 4).count(), 540);
  EXPECT_EQ(part117_flight_time(Minutes{299}).count(), 480);
  EXPECT_EQ(part117_flight_time(Minutes{1199}).count(), 540);
  EXPECT_EQ(part117_flight_time(Minutes{1200}).count(), 480);
}

TEST(Part117Test, MadeUpDutiesObeyIt) {
  Network network = generate_network({.flights = 1500, .seed = 3, .shape = AirlineShape::hub});
  for (Airport& airport : network.airports) {
    airport.time_zone = "Asia/Tokyo";  // Where the day's duties start at night.
  }
  network.rules.part117 = true;
  ASSERT_FALSE(check_plan(Problem::crew, network, no_disruption(network), as_scheduled(network)).legal());
  network.crews = {};
  add_line_crews(network, 3);
  const Verdict verdict = check_plan(Problem::crew, network, no_disruption(network), as_scheduled(network));
  EXPECT_TRUE(verdict.legal());
  EXPECT_EQ(verdict.cost, 0);
}

}  // namespace
}  // namespace irops::test
