#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "instances/actions.hpp"
#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "recovery/plan/sampling.hpp"
#include "recovery/solve.hpp"
#include "support/folders.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

// Seeded days that unfold: each is re-planned several times, as news comes in that takes no heed of the rules.

namespace irops {
namespace {

class UnfoldingDay {
 public:
  UnfoldingDay(Problem problem, Network network, unsigned seed, double work)
      : problem_(problem), work_(work), random_(seed), network_(std::move(network)) {
    disruption_ = sample_disruption(problem, network_, seed);
    Rules& rules = network_.rules;
    if (seed % 3 > 0) {
      rules.reserve_notice_minutes = Minutes{90};
      rules.duty_change_notice_minutes = Minutes{40};
    }
    if (problem == Problem::integrated) {
      rules.callouts = seed % 4 != 1;
      rules.callout_bases.assign(seed % 4 == 2 ? 1 : 0, network_.airports[AirportId(0)].name);
      rules.callout_notice_minutes = seed % 4 >= 2 ? std::optional(Minutes{120}) : std::nullopt;
    }
    const std::vector<std::string> methods = own_methods(problem);
    method_ = methods[seed % 5 == 4 && network_.positions.empty() ? seed % methods.size() : 0];
    plan_ = solve(problem, network_, disruption_, {.work_limit = work, .threads = 1}).plan;
    now_ = std::ranges::min(network_.flights, {}, &Flight::departure).departure;
  }

  /// Moves the clock on, brings news, and re-plans.
  void advance() {
    now_ += Minutes{100 + draw_below(random_, 140)} * (network_.rules.min_rest_minutes ? 3 : 1);
    if (draw_below(random_, 2) == 0) {
      record_movements();
    }
    bring_news();
    const SolveResult result =
        solve(problem_, network_, disruption_,
              {.work_limit = work_, .threads = 1, .method = method_, .replanning = {.start = plan_, .now = now_}});
    EXPECT_EQ(rejected_plans(result), 0);
    EXPECT_LE(result.lower_bound.value_or(-1e18), bounded_value(result, result.verdict) + 0.01);
    EXPECT_THAT(check_notice(network_, plan_, now_, result.plan), testing::IsEmpty());
    expect_same_past(result);
    past_violations += static_cast<int>(result.verdict.past_violations.size());
    diversions += static_cast<int>(result.plan.diversions.size());
    // What the next re-plan starts from has been through the files, as has the disruption.
    const test::ScratchFolder folder;
    write_plan(folder / "plan", network_, result.plan, "{}");
    write_disruption(folder / "news", network_, disruption_);
    EXPECT_EQ(read_disruption(folder / "news", network_), disruption_);
    plan_ = read_plan(folder / "plan", network_);
    const Verdict verdict = check_plan(problem_, network_, disruption_, plan_);
    ASSERT_TRUE(verdict.legal()) << verdict.violations.front().message;
    EXPECT_NEAR(verdict.cost, result.verdict.cost, 0.01);
  }

  int past_violations = 0;
  int diversions = 0;

 private:
  [[nodiscard]] bool has_gone(const Plan& plan, FlightId id) const {
    return plan.flights[id].operated && plan.flights[id].departure <= now_;
  }

  [[nodiscard]] bool is_recorded(FlightId id) const {
    return std::ranges::count(disruption_.movements, id, &Movement::flight) > 0;
  }

  /// The flights that the plan has leave by now did so a little early or late, or have been diverted.
  void record_movements() {
    for (const FlightId id : network_.flights.ids()) {
      const FlightPlan& flight = plan_.flights[id];
      if (!has_gone(plan_, id) || is_recorded(id) || std::ranges::count(plan_.diversions, id, &Diversion::flight) > 0) {
        continue;
      }
      Movement real{id, std::min(now_, flight.departure + Minutes{draw_below(random_, 25) - 10})};
      if (flight.arrival <= now_) {
        real.arrived = std::max(real.departed + Minutes{1}, flight.arrival + Minutes{draw_below(random_, 50) - 25});
      } else if (draw_below(random_, 6) == 0) {
        real.landed_at = AirportId(draw_below(random_, network_.airports.size()));
      }
      disruption_.movements.push_back(real);
    }
  }

  void bring_news() {
    const FlightId any(draw_below(random_, network_.flights.size()));
    const Time from = now_ + Minutes{draw_below(random_, 60) - 30};
    const Time to = from + Minutes{30 + draw_below(random_, 200)};
    if (problem_ == Problem::integrated) {
      disruption_.capacities.push_back({network_.flights[any].destination, from, to, 0, draw_below(random_, 2)});
    }
    disruption_.outages.push_back({AircraftId(draw_below(random_, network_.aircraft.size())), from, to});
    if (!network_.crews.empty()) {
      disruption_.absences.push_back({CrewId(draw_below(random_, network_.crews.size())), from, to});
      disruption_.absent[CrewId(draw_below(random_, network_.crews.size()))] = true;
    }
    for (const FlightId id : network_.flights.ids()) {
      if (has_gone(plan_, id) && plan_.flights[id].arrival > now_ && draw_below(random_, 4) == 0) {
        disruption_.flights[id].delay += Minutes{draw_below(random_, 200)};
      }
    }
  }

  void expect_same_past(const SolveResult& result) const {
    const Plan before = with_diversions(network_, plan_, result.plan.diversions);
    const Plan& after = result.plan;
    // A flight is revised only where a movement shows that its aircraft cannot have been there.
    EXPECT_TRUE(result.revised.empty() || !disruption_.movements.empty());
    const auto is_fact = [&](FlightId id) {
      return id.index() < std::ssize(network_.flights) && has_gone(before, id) &&
             std::ranges::count(result.revised, id) == 0;
    };
    for (const FlightId id : network_.flights.ids()) {
      SCOPED_TRACE(network_.flights[id].name);
      if (is_fact(id)) {
        ASSERT_TRUE(has_gone(after, id));
        EXPECT_TRUE(is_recorded(id) || after.flights[id].departure == before.flights[id].departure);
        EXPECT_EQ(after.flights[id].tail, before.flights[id].tail);
        EXPECT_EQ(after.flights[id].crew, before.flights[id].crew);
      } else if (!has_gone(before, id)) {
        EXPECT_FALSE(has_gone(after, id));
      }
    }
    for (const CrewId crew : network_.crews.ids()) {
      for (const FlightId id : network_.flights.ids()) {
        if (is_fact(id)) {
          EXPECT_EQ(std::ranges::count(after.duties[crew], id), std::ranges::count(before.duties[crew], id));
        }
      }
    }
  }

  Problem problem_;
  double work_;
  Random random_;
  Network network_;
  Disruption disruption_;
  std::string method_;
  Plan plan_;
  Time now_;
};

Network with_pairings(int flights, unsigned seed) {
  Network network = generate_network({.flights = flights, .seed = seed, .days = 3});
  network.rules.part117 = seed % 3 == 0;
  if (seed % 2 == 1) {
    add_second_position(network);
  }
  return network;
}

void expect_fixed_pasts(int flights, unsigned first_seed, unsigned end_seed, double work,
                        Network (*airline)(int, unsigned) = varied_network) {
  int past_violations = 0;
  int diversions = 0;
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      UnfoldingDay day(problem, airline(flights, seed), seed, work);
      for (int stage = 0; stage < 4; ++stage) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << (problem == Problem::crew ? ", crew" : "") << ", stage "
                                        << stage);
        ASSERT_NO_THROW(day.advance());
      }
      past_violations += day.past_violations;
      diversions += day.diversions;
    }
  }
  EXPECT_GT(past_violations, 0);
  EXPECT_GT(diversions, 0);
}

TEST(ThePast, NoNewsOrPlanMovesIt) {
  expect_fixed_pasts(40, 0, 3, 0.01);
}

TEST(SlowThePast, NoNewsOrPlanMovesItOverSeveralDays) {
  expect_fixed_pasts(24, 0, 6, 0.01, with_pairings);
}

TEST(SlowThePast, NoNewsOrPlanMovesIt) {
  expect_fixed_pasts(70, 3, 15, 0.02);
}

}  // namespace
}  // namespace irops
