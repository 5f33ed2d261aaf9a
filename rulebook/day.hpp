#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/duty_limits.hpp"
#include "instances/plan.hpp"
#include "rulebook/commitments.hpp"

namespace irops {

using Timetable = Table<FlightId, FlightPlan>;

/// When a flight may leave.
struct Window {
  Time earliest;
  Time latest;
};

/// How a flight's arrival follows from its departure.
struct Cruise {
  Time scheduled_arrival;
  Minutes duration{0};

  [[nodiscard]] Time arrival(Time departure) const { return std::max(scheduled_arrival, departure + duration); }
  /// The last departure that lands by `arrival`, which is not before the scheduled one.
  [[nodiscard]] Time latest_departure(Time arrival) const { return arrival - duration; }
};

/// Where an aircraft is free for the flights that are still open.
struct Stand {
  AirportId airport;
  Time since;
  Time ready;
  FlightId last;  ///< Not valid if it has flown none.
};

/// A network under a disruption, as the solver reads the rules. The checker has a reading of its own.
class Day {
 public:
  using Connections = std::vector<std::pair<ItineraryId, FlightId>>;

  /// The first two have to outlive the day.
  Day(const Network& network, const Disruption& disruption, Commitments commitments = {});

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Disruption& disruption() const { return disruption_; }
  [[nodiscard]] const Rules& rules() const { return network_.rules; }
  [[nodiscard]] const Flight& flight(FlightId id) const { return network_.flights[id]; }

  /// Whether the flight is still to be decided: it is neither cancelled by the disruption nor settled.
  [[nodiscard]] bool open(FlightId id) const { return !disruption_.flights[id].cancelled && !settled(id); }
  /// The open flights.
  [[nodiscard]] const Legs& flyable() const { return flyable_; }

  [[nodiscard]] Time earliest(FlightId id) const { return earliest_[id]; }
  /// The integrated problem's limit on delay.
  [[nodiscard]] Time latest(FlightId id) const { return latest_[id]; }
  /// Whether the flight has left or is pinned, so that `earliest` is its only time.
  [[nodiscard]] bool time_fixed(FlightId id) const { return has_left(id) || (pin(id) && pin(id)->departure); }
  /// At the planned cruise speed.
  [[nodiscard]] const Cruise& cruise(FlightId id) const { return cruise_[id]; }
  [[nodiscard]] Time arrival(FlightId id, Time departure) const { return cruise_[id].arrival(departure); }
  [[nodiscard]] Minutes lateness(FlightId id, Time arrival) const { return arrival - cruise_[id].scheduled_arrival; }
  /// When the aircraft can leave again. That is after this departure even if a negative delay exceeds the block time.
  [[nodiscard]] Time ready(FlightId id, Time departure, Time arrival) const {
    return std::max(arrival + turn_after_[id], departure + Minutes{1});
  }

  [[nodiscard]] bool speed_may_change() const {
    return rules().max_speedup_percent > 0 || rules().max_slowdown_percent > 0;
  }
  [[nodiscard]] Minutes most_speedup(FlightId id) const;
  [[nodiscard]] Minutes most_slowdown(FlightId id) const;
  [[nodiscard]] Time soonest_arrival(FlightId id, Time departure) const {
    return std::max(flight(id).arrival, arrival(id, departure) - most_speedup(id));
  }
  /// Of landing `gained` minutes before the planned speed would; a loss is negative.
  [[nodiscard]] double speed_cost(Minutes gained) const;

  [[nodiscard]] const std::vector<Outage>& outages(AircraftId tail) const { return outages_[tail]; }
  [[nodiscard]] bool in_service(AircraftId tail, Time departure, Time arrival) const;
  /// The first departure from `departure` on that keeps the flight clear of the aircraft's outages.
  [[nodiscard]] Time clear_of_outages(AircraftId tail, FlightId id, Time departure) const;
  /// When the aircraft's outages let it stand in at the day's end.
  [[nodiscard]] Time back_in_service(AircraftId tail) const;
  [[nodiscard]] double swap_cost(FlightId id, double hourly_cost) const;
  [[nodiscard]] double cancellation_cost(FlightId id) const {
    return rules().cancellation_cost + swap_cost(id, 0) + (pin(id) ? kCancelledPinPenalty : 0);
  }
  /// Of cancelling the flight, or of flying it on that tail at that speed. Like the other costs here, it includes what
  /// the commitments add.
  [[nodiscard]] double operating_cost(FlightId id, const FlightPlan& plan) const;

  [[nodiscard]] bool crews_modelled() const { return !network_.crews.empty(); }
  [[nodiscard]] Minutes crew_connection(bool same_aircraft) const {
    return rules().crew_connection_minutes + (same_aircraft ? Minutes{0} : rules().aircraft_change_minutes);
  }
  [[nodiscard]] Time report(CrewId crew, FlightId first) const {
    return std::max(network_.crews[crew].available_from, flight(first).departure - rules().briefing_minutes);
  }
  /// For the last arrival of a duty that starts with `first`.
  [[nodiscard]] Time duty_deadline(CrewId crew, FlightId first, int legs) const;
  [[nodiscard]] Minutes flight_time_limit(CrewId crew, FlightId first) const;
  /// Whether a crew that is aboard may operate the flight, on an aircraft of `family`.
  [[nodiscard]] bool may_operate(CrewId crew, FlightId id, FamilyId family) const {
    return network_.crews[crew].family == family && required_crew_[id].value_or(crew) == crew;
  }
  [[nodiscard]] double crew_rate(CrewId crew) const;
  /// The span that costs nothing extra: a line crew's planned one, or a reserve's minimum.
  [[nodiscard]] Minutes paid_span(CrewId crew) const { return paid_span_[crew]; }
  [[nodiscard]] double span_pay(CrewId crew, Minutes span) const;
  [[nodiscard]] double change_cost(CrewId crew) const;
  /// Of a legal duty whose last flight lands at `last_arrival`.
  [[nodiscard]] double duty_cost(CrewId crew, const Legs& legs, Time last_arrival) const;
  [[nodiscard]] double callout_rate() const { return rules().callout_pay_factor * rules().crew_cost_per_minute; }
  [[nodiscard]] double callout_cost(FlightId id, Time arrival) const;

  [[nodiscard]] double passenger_rate() const { return rules().passenger_delay_cost_per_hour / kMinutesPerHour; }
  [[nodiscard]] const std::vector<ItineraryId>& itineraries(FlightId id) const { return itineraries_[id]; }
  /// The itineraries that connect to or from the flight, each with its flight on the other side.
  [[nodiscard]] const Connections& connections_to(FlightId id) const { return connections_to_[id]; }
  [[nodiscard]] const Connections& connections_from(FlightId id) const { return connections_from_[id]; }
  [[nodiscard]] FlightId planned_successor(FlightId id) const { return planned_successor_[id]; }

  // The commitments of a re-plan.
  [[nodiscard]] bool frozen() const { return commitments_.now != kDistantPast; }
  [[nodiscard]] Time now() const { return commitments_.now; }
  [[nodiscard]] const std::optional<FlightPlan>& settled(FlightId id) const { return commitments_.settled[id]; }
  [[nodiscard]] bool has_left(FlightId id) const { return settled(id) && settled(id)->operated; }
  [[nodiscard]] const std::optional<Pin>& pin(FlightId id) const { return commitments_.pins[id]; }
  [[nodiscard]] AircraftId pinned_tail(FlightId id) const { return pin(id) ? pin(id)->tail : AircraftId{}; }
  [[nodiscard]] CrewId pinned_crew(FlightId id) const { return pin(id) ? pin(id)->crew : CrewId{}; }
  /// The penalty for an aircraft that the flight's pinned crew may not fly.
  [[nodiscard]] double cost_of_family(FlightId id, FamilyId family) const {
    return pinned_crew(id).valid() && network_.crews[pinned_crew(id)].family != family ? kCommitmentPenalty : 0;
  }
  [[nodiscard]] const Plan& standing() const { return *commitments_.standing; }
  /// The aircraft that a flight keeps if nothing speaks against it, and the flight that then follows.
  [[nodiscard]] AircraftId standing_tail(FlightId id) const;
  [[nodiscard]] FlightId standing_successor(FlightId id) const { return standing_successor_[id]; }
  [[nodiscard]] const Table<CrewId, Legs>& first_duties() const { return commitments_.duties; }
  [[nodiscard]] const Stand& stand(AircraftId tail) const { return stands_[tail]; }
  /// The first legs, as far as they have left.
  [[nodiscard]] Legs flown_part(const Legs& legs) const;
  [[nodiscard]] const Legs& flown(CrewId crew) const { return flown_[crew]; }
  [[nodiscard]] bool passengers_tracked() const { return passengers_tracked_; }
  [[nodiscard]] std::span<const Party> parties(ItineraryId id) const { return commitments_.parties[id]; }
  /// Whether the party can take this trip: it begins with what they have flown, and the rest has not left.
  [[nodiscard]] bool can_take(const Party& party, const Legs& trip) const;
  /// How many of an itinerary's passengers are placed to go on with it.
  [[nodiscard]] int may_stay(ItineraryId id) const { return may_stay_[id]; }
  [[nodiscard]] double action_cost() const { return commitments_.action_cost; }
  [[nodiscard]] double cost_of_retiming(FlightId id, Time departure) const {
    return action_cost() > 0 && standing().flights[id].departure != departure ? action_cost() : 0;
  }
  [[nodiscard]] double cost_of_actions(FlightId id, const FlightPlan& plan) const;
  [[nodiscard]] double cost_of_actions(CrewId crew, const Legs& legs) const {
    return action_cost() > 0 && standing().duties[crew] != legs ? action_cost() : 0;
  }
  /// False where the models' costs are not exactly those of the plan, which voids their bounds.
  [[nodiscard]] bool bounds_hold() const { return bounds_hold_; }

 private:
  /// Flying a pinned flight on another tail and with no crew is nearer to keeping the pin than cancelling it is.
  static constexpr double kCancelledPinPenalty = 4 * kCommitmentPenalty;

  void commit_flights();
  void commit_aircraft();
  void commit_people();
  void tabulate_part117();
  [[nodiscard]] const DutyLimit& part117_limit(CrewId crew, FlightId first) const;

  const Network& network_;
  const Disruption& disruption_;
  Commitments commitments_;  ///< With every table filled in.
  Legs flyable_;
  Table<FlightId, Time> earliest_;
  Table<FlightId, Time> latest_;
  Table<FlightId, Cruise> cruise_;
  Table<FlightId, Minutes> turn_after_;
  Table<FlightId, std::vector<ItineraryId>> itineraries_;
  Table<FlightId, Connections> connections_to_;
  Table<FlightId, Connections> connections_from_;
  Table<FlightId, FlightId> planned_successor_;
  Table<AircraftId, std::vector<Outage>> outages_;
  Table<CrewId, Minutes> paid_span_;
  // Part 117's limits for each possible report: a briefing before a flight, or when a crew becomes available.
  Table<FlightId, DutyLimit> limit_before_flight_;
  Table<CrewId, DutyLimit> limit_when_available_;
  Table<FlightId, std::optional<CrewId>> required_crew_;  ///< An invalid one stands for a call-out that has left.
  Table<FlightId, FlightId> standing_successor_;
  Table<AircraftId, Stand> stands_;
  Table<CrewId, Legs> flown_;
  Table<ItineraryId, int> may_stay_;
  bool passengers_tracked_ = false;
  bool bounds_hold_ = true;
};

/// Each flight's next one on its aircraft.
[[nodiscard]] Table<FlightId, FlightId> aircraft_successors(const Table<AircraftId, Legs>& rotations,
                                                            std::size_t flight_count);

}  // namespace irops
