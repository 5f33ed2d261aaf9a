#include "recovery/models/schedule/integrated_relaxation.hpp"

#include "recovery/models/crew/crew_models.hpp"
#include "recovery/models/schedule/trip_columns.hpp"

namespace irops {
namespace {

/// About what moving a passenger costs in all, over the fee for it.
constexpr double kBreakOverFee = 3;

/// The model does not know which aircraft flies a flight, so no rule on crews may depend on that.
Network with_tails_unknown(Network network, IntegratedRelaxation::Crews crews) {
  if (crews == IntegratedRelaxation::Crews::with_duties) {
    network.rules.aircraft_change_minutes = Minutes{0};
    for (Aircraft& aircraft : network.aircraft) {
      aircraft.family = FamilyId(0);
    }
    for (Crew& crew : network.crews) {
      crew.family = FamilyId(0);
    }
  }
  return network;
}

/// A model would hold kept aircraft to the times of its plan, though they may still wait.
Commitments with_nothing_kept(Commitments commitments) {
  commitments.kept_aircraft = {};
  commitments.kept_crews = {};
  return commitments;
}

/// Duties cover only the flights that their plan flies.
Plan with_every_flight(const Day& day, Plan plan) {
  for (const FlightId id : day.flyable()) {
    if (!plan.flights[id].operated) {
      plan.flights[id] = {true, day.earliest(id), day.arrival(id, day.earliest(id)), day.standing_tail(id)};
    }
  }
  return plan;
}

}  // namespace

IntegratedRelaxation::IntegratedRelaxation(const Day& day, const Plan& plan, Grouping grouping, Crews crews)
    : network_(with_tails_unknown(day.network(), crews)),
      day_(day.problem(), network_, day.disruption(), with_nothing_kept(day.commitments())),
      fees_(Estimate::of_fees(day_)) {
  const bool with_duties = crews == Crews::with_duties;
  const IndexedPlan base =
      with_duties ? IndexedPlan(day_, with_every_flight(day_, plan)) : indexed_timetable(day_, plan.flights);
  Scope scope = whole_schedule(day_);
  scope.steered = false;
  if (with_duties) {
    scope.crews = all_crews(day_, base).crews;
  }
  model_ = schedule_rows(day_, base, std::move(scope), fees_, grouping, nullptr, kBreakOverFee);
  auto& cabins = model_->add<Cabins>(model_->block<TimedFlights>(), model_->block<JourneyRows>(),
                                     model_->block<AircraftFlow>().fleets());
  add_copies(*model_, fees_, &cabins);
  model_->add<TripColumns>(cabins);
  if (!model_->reduction().scope().crews.empty()) {
    add_bounding_duties(*model_, cabins.slacks());
  }
  // The duals of aircraft and slots are far above their scales, and would take long to get there by steps.
  model_->formulation().stabilise_duals = false;
}

double least_cost_by_flight(const Day& day) {
  const Objective& objective = day.objective();
  double hourly_cost = branching::kInfinity;
  for (const Aircraft& aircraft : day.network().aircraft) {
    hourly_cost = std::min(hourly_cost, aircraft.hourly_cost);
  }
  double total = 0;
  for (const FlightId id : day.network().flights.ids()) {
    double cancelled = day.rules().cancellation_cost + objective.swap(id, 0);
    double flown = objective.swap(id, hourly_cost) + objective.speed(-day.most_slowdown(id));
    for (const ItineraryId itinerary : day.itineraries(id)) {
      if (const Itinerary& booked = day.network().itineraries[itinerary]; booked.flights.size() == 1) {
        const double delay = objective.passenger_delay(booked, day.soonest_arrival(id, day.earliest(id)));
        cancelled += booked.passengers * moving_fee(day);
        flown += booked.passengers * std::min(moving_fee(day), delay);
      }
    }
    total += day.open(id) ? std::min(cancelled, flown) : (day.has_left(id) ? flown : cancelled);
  }
  return total;
}

}  // namespace irops
