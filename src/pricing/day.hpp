#pragma once

#include <algorithm>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/duty_limits.hpp"
#include "instances/plan.hpp"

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

/// A network under a disruption, as the solver reads the rules. The checker has a reading of its own.
class Day {
 public:
  using Connections = std::vector<std::pair<ItineraryId, FlightId>>;

  /// Both have to outlive the day.
  Day(const Network& network, const Disruption& disruption);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Disruption& disruption() const { return disruption_; }
  [[nodiscard]] const Rules& rules() const { return network_.rules; }
  [[nodiscard]] const Flight& flight(FlightId id) const { return network_.flights[id]; }

  /// Those that the disruption does not cancel.
  [[nodiscard]] const Legs& flyable() const { return flyable_; }

  [[nodiscard]] Time earliest(FlightId id) const { return earliest_[id]; }
  /// The integrated problem's limit on delay.
  [[nodiscard]] Time latest(FlightId id) const { return earliest_[id] + rules().max_delay_minutes; }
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
  [[nodiscard]] double cancellation_cost(FlightId id) const { return rules().cancellation_cost + swap_cost(id, 0); }
  /// Of cancelling the flight, or of flying it on that tail at that speed.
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

 private:
  void tabulate_part117();
  [[nodiscard]] const DutyLimit& part117_limit(CrewId crew, FlightId first) const;

  const Network& network_;
  const Disruption& disruption_;
  Legs flyable_;
  Table<FlightId, Time> earliest_;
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
};

/// Each flight's next one on its aircraft.
[[nodiscard]] Table<FlightId, FlightId> aircraft_successors(const Table<AircraftId, Legs>& rotations,
                                                            std::size_t flight_count);

}  // namespace irops
