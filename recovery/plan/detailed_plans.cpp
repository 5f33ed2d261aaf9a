#include "recovery/plan/detailed_plans.hpp"

#include "instances/added_flights.hpp"
#include "instances/positions.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/routing/draft.hpp"
#include "rulebook/kept_commitments.hpp"

namespace irops {
namespace {

/// Cancels the flights that have no crew and can have no call-out, and returns whether there were any.
bool cancel_crewless(const routing::Setting& setting, Plan& plan) {
  const Day& day = setting.day;
  Legs crewless = missing_crews(day, plan);
  std::erase_if(crewless, [&](FlightId id) { return setting.fleet.fixed(id).has_value(); });
  for (const PositionId position : day.callouts_limited() ? day.positions() : IdRange<PositionId>(0)) {
    const Table<FlightId, CrewId> operators = operators_of(day.network(), plan, position);
    for (std::size_t row = day.network().flights.size(); row < plan.flights.size(); ++row) {
      if (plan.flights[FlightId(row)].operated && !operators[FlightId(row)].valid()) {
        crewless.emplace_back(row);
      }
    }
  }
  for (const FlightId id : crewless) {
    plan.flights[id] = {};
  }
  return !crewless.empty();
}

}  // namespace

Plan let_delays_run_in_detail(const Day& day, const Plan& wanted, const WaitingOptions& options) {
  // Only that has flights wait for their crews, and sorts out the moves that make no sense.
  Plan plain = day.crews_modelled() || !wanted.moves.empty() ? let_delays_run(day, wanted, options) : wanted;
  if (!day.crews_modelled()) {
    plain.flights = wanted.flights;
  }
  for (const FlightId id : day.flyable()) {  // Nobody has flown an onward leg that no plan had yet.
    if (day.flight(id).onward) {
      plain.flights[id].departure = std::max(plain.flights[id].departure, options.now + Minutes{1});
    }
  }
  Plan plan = flyable_part(routing::Setting(day), plain);
  plan.moves = std::move(plain.moves);
  return plan;
}

Plan flyable_part(const routing::Setting& setting, const Plan& wanted) {
  Plan plan = wanted;
  do {
    plan = routing::Draft(setting, plan).plan();
    name_operators(setting.day, plan);
  } while (cancel_crewless(setting, plan));
  return plan;
}

void name_known_operators(const Day& day, Plan& plan) {
  // The crew stage names those of added flights, which `name_operators` does not know.
  if (std::ranges::none_of(plan.duties, [&](const Legs& duty) {
        return std::ranges::any_of(duty, [&](FlightId id) { return id.index() >= std::ssize(day.network().flights); });
      })) {
    name_operators(day, plan);
  }
}

Plan with_operators(const routing::Setting& setting, Plan plan) {
  name_known_operators(setting.day, plan);
  return cancel_crewless(setting, plan) ? flyable_part(setting, plan) : plan;
}

Plan known_part(const Day& day, Plan plan) {
  std::vector<Flight> known = plan.added;
  known.resize(known.size() - (plan.flights.size() - day.network().flights.size()));
  return with_added(std::move(plan), known);
}

}  // namespace irops
