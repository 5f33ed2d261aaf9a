#include "instances/checker.hpp"

#include "instances/checker/audit.hpp"
#include "instances/diversions.hpp"

namespace irops {
namespace {

/// What keeps a plan from being judged and costed at all.
std::vector<Violation> mismatches_with_network(const Network& network, const Plan& plan) {
  std::vector<Violation> found;
  const auto add = [&](const std::string& message) { found.push_back({"plan_matches_network", message}); };
  for (const std::string& mismatch : plan.mismatches) {
    add(mismatch);
  }
  if (plan.flights.size() != network.flights.size() || plan.duties.size() != network.crews.size()) {
    add("the plan does not have one row for each flight and one duty for each crew");
  }
  if (!found.empty()) {
    return found;
  }
  const auto is_time = [](Time time) { return time >= kDistantPast && time <= kDistantFuture; };
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    if (flight.operated && !(flight.tail.valid() && is_time(flight.departure) && is_time(flight.arrival))) {
      add(network.flights[id].name + " is operated without an aircraft or without times");
    }
  }
  for (const Move& move : plan.moves) {
    if (!move.cabins.empty() && move.cabins.size() != move.flights.size()) {
      add("a move does not have one cabin for each flight");
    }
  }
  return found;
}

double schedule_objective(const Audit& audit) {
  double total = estimated_crew_cost(audit) + estimated_passenger_cost(audit);
  for (const CostPart part : {CostPart::aircraft_swaps, CostPart::cancellation_savings, CostPart::cruise_speed,
                              CostPart::out_of_position, CostPart::missed_maintenance}) {
    total += audit.cost(part);
  }
  return total;
}

}  // namespace

Verdict check_plan(Problem problem, const Network& network, const Disruption& disruption, const Plan& plan) {
  const FlownDay flown(network, disruption, plan);
  Verdict verdict;
  verdict.violations = mismatches_with_network(flown.network(), plan);
  if (!verdict.legal()) {
    return verdict;
  }
  Audit audit(flown.network(), flown.disruption(), plan);
  audit_recorded_movements(audit);
  audit_diversions(audit);
  audit_flight_times(audit);
  audit_rotations(audit);
  audit_timing_details(audit);
  if (!network.crews.empty()) {
    audit_crews(audit);
  }
  std::optional<double> estimate;
  if (problem == Problem::crew) {
    audit_given_rotations(audit);
    audit_booked_itineraries(audit);
  } else {
    audit_delays_and_capacities(audit);
    audit_fleet_details(audit);
    audit_fleet_costs(audit);
    audit_passenger_moves(audit);
    estimate = schedule_objective(audit);
  }
  verdict = std::move(audit).verdict();
  verdict.schedule_objective = estimate;
  return verdict;
}

}  // namespace irops
