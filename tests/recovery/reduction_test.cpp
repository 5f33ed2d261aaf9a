#include "recovery/plan/reduction.hpp"

#include <gtest/gtest.h>

#include "recovery/models/crew/cover_rows.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/plan/regions.hpp"
#include "recovery/steps/by_region.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "support/solving.hpp"

namespace irops {
namespace {

class Reducing : public testing::Test {
 protected:
  Network network_ = generate_network({.flights = 200, .seed = 1});
  Disruption calm_ = no_disruption(network_);
  Day day_{Problem::crew, network_, calm_};
  IndexedPlan base_{day_, unrecovered_plan(Problem::crew, network_, calm_)};
  CrewId crew_{std::ranges::find_if(network_.crews.begin() + 20, network_.crews.end(),
                                    [](const Crew& crew) { return crew.flights.size() >= 3; }) -
               network_.crews.begin()};
  Legs duty_ = network_.crews[crew_].flights;
};

TEST_F(Reducing, APartHasItsOwnNumbersAndWritesBackOnlyWhatIsOpen) {
  const AircraftId tail = network_.flights[duty_.front()].tail;
  const Reduction reduction(day_, base_, {.crews = {crew_}, .aircraft = {tail}}, nullptr);
  const Selections& ids = reduction.ids();
  const Network& part = reduction.day().network();
  EXPECT_LT(part.flights.size(), network_.flights.size() / 2);
  for (const FlightId id : part.flights.ids()) {
    const Flight& original = network_.flights[ids.flights.original(id)];
    EXPECT_EQ(part.flights[id].departure, original.departure);
    EXPECT_EQ(ids.airports.original(part.flights[id].origin), original.origin);
    EXPECT_EQ(ids.aircraft.original(part.flights[id].tail), original.tail);
    EXPECT_EQ(ids.flights.local(ids.flights.original(id)), id);
  }
  Plan edited = reduction.base().plan;
  EXPECT_EQ(ids.flights.original(edited.duties[ids.crews.local(crew_)]), duty_);
  for (FlightPlan& flight : edited.flights) {
    flight.departure += Minutes{5};
  }
  for (Legs& duty : edited.duties) {
    duty.resize(std::min<std::size_t>(duty.size(), 1));
  }
  Plan expected = base_.plan;
  expected.duties[crew_].resize(1);
  for (const FlightId id : base_.rotations[tail]) {
    expected.flights[id].departure += Minutes{5};
  }
  Plan whole = base_.plan;
  reduction.expand(edited, whole);
  EXPECT_TRUE(whole == expected);
}

TEST_F(Reducing, AChainOfFixedFollowOnsIsOneTaskAndOneRow) {
  const Fixings fixings = fix_predictions(day_, {{{duty_[0], duty_[1], 1}, {duty_[1], duty_[2], 1}}}, 0);
  const auto chained = duty_model({day_, base_, &fixings, {}, {}}, {.crews = {crew_}}, nullptr);
  const auto plain = duty_model({day_, base_, nullptr, {}, {}}, {.crews = {crew_}}, nullptr);
  const CoverRows& cover = chained->block<CoverRows>();
  const Numbering<FlightId>& flights = chained->reduction().ids().flights;
  EXPECT_EQ(cover.tasks().size(), duty_.size() - 2);
  EXPECT_EQ(flights.original(cover.tasks().at(cover.task_with(flights.local(duty_[1])))),
            Legs(duty_.begin(), duty_.begin() + 3));
  EXPECT_EQ(chained->formulation().rows.size() + 2, plain->formulation().rows.size());
}

TEST_F(Reducing, TheEngineSeesTheWholeDaysFlightNumbers) {
  const auto model = duty_model({day_, base_, nullptr, {}, {}}, {.crews = {crew_}}, nullptr);
  ASSERT_NE(model->reduction().ids().flights.local(duty_), duty_);
  bool seen = false;
  const auto look = [&](const branching::Root& root) {
    for (const auto& [column, value] : root.solution.columns) {
      Legs flights;
      for (const branching::Visit& visit : column->visits) {
        flights.push_back(flight_of(visit.task));
      }
      seen = seen || flights == duty_;
    }
  };
  search(*model, {.on_root = look}, branching::Budget::of_work(1));
  EXPECT_TRUE(seen);
}

TEST(Regions, ShareOutEveryCrewAndCallOutAndGiveALegalCheaperPlan) {
  const auto [network, disruption] = Stormy(Problem::integrated, 300);
  Workbench bench(Problem::integrated, network, disruption);
  const IndexedPlan base(bench.day, bench.state.draft);
  const Scope whole = all_crews(bench.day, base);
  Scope joined;
  for (const Scope& region : cut_into_regions(bench.day, base, whole, 3, bench.state.random)) {
    EXPECT_GT(region.crews.size(), whole.crews.size() / 8);
    joined.crews.insert(joined.crews.end(), region.crews.begin(), region.crews.end());
    joined.flights.insert(joined.flights.end(), region.flights.begin(), region.flights.end());
  }
  EXPECT_TRUE(std::ranges::is_permutation(joined.crews, whole.crews));
  EXPECT_TRUE(std::ranges::is_permutation(joined.flights, whole.flights));

  choose_duties_by_region(bench.state, 3, base, nullptr, bench.context.search_options(branching::LpMethod::first_order),
                          branching::Budget::of_work(0.05));
  name_operators(bench.day, bench.state.draft);
  EXPECT_TRUE(bench.state.offer(bench.state.draft));
}

TEST(SlowReduction, ANeighbourhoodDoesNotGrowWithTheDay) {
  const auto flights_in_neighbourhoods = [](int flights) {
    const Stormy stormy(Problem::crew, flights);
    Workbench bench(Problem::crew, stormy.network, stormy.disruption);
    bench.state.crew_neighbourhoods.refresh();
    double total = 0;
    Random random(1);
    for (int draw = 0; draw < 20; ++draw) {
      const auto opened = bench.state.crew_neighbourhoods.open(25, CrewNeighbourhoods::Kind::fixed_times, random);
      total += static_cast<double>(dynamic_cast<BlockModel&>(opened->model()).reduction().ids().flights.size());
    }
    return total;
  };
  EXPECT_LT(flights_in_neighbourhoods(34'000), 1.5 * flights_in_neighbourhoods(3400));
}

}  // namespace
}  // namespace irops
