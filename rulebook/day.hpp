#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"
#include "instances/positions.hpp"
#include "instances/time_zone.hpp"
#include "rulebook/commitments.hpp"

namespace irops {

class Objective;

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

/// A network under a disruption and commitments: when each flight can fly, and how long a connection takes.
/// `CrewState`, `RotationState` and `Objective` build on it. The checker has a reading of its own.
class Day {
 public:
  using Connections = std::vector<std::pair<ItineraryId, FlightId>>;

  /// The crew problem has no limit on delay but the aircraft's due times. This one keeps its models finite.
  static constexpr Minutes kLongestCrewHold{3 * 24 * 60};

  /// The network and the disruption have to outlive the day.
  Day(Problem problem, const Network& network, const Disruption& disruption, Commitments commitments = {});
  Day(const Day&) = delete;
  Day& operator=(const Day&) = delete;
  ~Day();

  [[nodiscard]] Problem problem() const { return problem_; }
  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Disruption& disruption() const { return disruption_; }
  [[nodiscard]] const Rules& rules() const { return network_.rules; }
  [[nodiscard]] const Objective& objective() const { return *objective_; }
  [[nodiscard]] const Flight& flight(FlightId id) const { return network_.flights[id]; }

  // Flights.

  /// Whether the flight is still to be decided: it is neither cancelled by the disruption nor settled.
  [[nodiscard]] bool open(FlightId id) const { return !disruption_.flights[id].cancelled && !settled(id); }
  /// The open flights.
  [[nodiscard]] const Legs& flyable() const { return flyable_; }
  [[nodiscard]] Time earliest(FlightId id) const { return earliest_[id]; }
  [[nodiscard]] Time latest(FlightId id) const { return latest_[id]; }
  /// At the planned cruise speed.
  [[nodiscard]] const Cruise& cruise(FlightId id) const { return cruise_[id]; }
  [[nodiscard]] Time arrival(FlightId id, Time departure) const { return cruise_[id].arrival(departure); }
  [[nodiscard]] Minutes lateness(FlightId id, Time arrival) const { return arrival - cruise_[id].scheduled_arrival; }
  [[nodiscard]] bool speed_may_change() const {
    return rules().max_speedup_percent > 0 || rules().max_slowdown_percent > 0;
  }
  [[nodiscard]] Minutes most_speedup(FlightId id) const;
  [[nodiscard]] Minutes most_slowdown(FlightId id) const;
  [[nodiscard]] Time soonest_arrival(FlightId id, Time departure) const {
    return std::max(flight(id).arrival, arrival(id, departure) - most_speedup(id));
  }
  /// The block time, and the minutes that a slower cruise adds.
  [[nodiscard]] Minutes flight_time(FlightId id, Time departure, Time arrival) const {
    return flight(id).block() + std::max(Minutes{0}, arrival - expected_arrival(id, departure));
  }
  /// As the rules give it, whatever the flight has really done.
  [[nodiscard]] Time expected_arrival(FlightId id, Time departure) const {
    return std::max(flight(id).arrival, departure + flight(id).block() + disruption_.flights[id].delay);
  }
  /// How long it waits in the air for a slot. That is not known of a flight whose arrival is recorded.
  [[nodiscard]] Minutes holding(FlightId id, const FlightPlan& plan) const;
  /// The crew problem has none. Each has room for the flights that have left.
  [[nodiscard]] std::span<const Capacity> capacities() const { return capacities_; }

  // Aircraft.

  /// When the aircraft can leave again. That is after this departure even if a negative delay exceeds the block time.
  [[nodiscard]] Time ready(FlightId id, Time departure, Time arrival) const {
    return std::max(arrival + turn_after_[id], departure + Minutes{1});
  }
  /// Its `available_from`, unless it has left before that.
  [[nodiscard]] Time available(AircraftId tail) const { return available_[tail]; }
  /// By their start. One that finds the aircraft in the air begins when it lands.
  [[nodiscard]] const std::vector<Outage>& outages(AircraftId tail) const { return outages_[tail]; }

  // Crews.

  [[nodiscard]] bool crews_modelled() const { return commitments_.crews_modelled.value_or(!network_.crews.empty()); }
  [[nodiscard]] IdRange<PositionId> positions() const { return positions_of(network_); }
  [[nodiscard]] PositionId position(CrewId crew) const { return network_.crews[crew].position; }
  /// A position's own rules. Their rest is at least Part 117's where that holds, and their longest sit is less.
  [[nodiscard]] const Rules& rules(PositionId position) const { return position_rules_[position]; }
  [[nodiscard]] const Rules& rules(CrewId crew) const { return *crew_rules_[crew]; }
  /// The crew of an earlier position that it is planned to fly with throughout, if there is one. Not in a part of a
  /// day.
  [[nodiscard]] CrewId leader(CrewId crew) const { return leaders_.empty() ? CrewId{} : leaders_[crew]; }
  /// Only in a part of a day, and for a crew that has a leader.
  [[nodiscard]] const Legs* team_duty(CrewId crew) const {
    const auto& duties = commitments_.team_duties;
    return !duties.empty() && duties[crew] ? &*duties[crew] : nullptr;
  }
  [[nodiscard]] bool only_rides(CrewId crew, FlightId id) const {
    return has_deadheads_ && network_.crews[crew].only_rides(id);
  }
  [[nodiscard]] bool may_rest(CrewId crew) const { return rules(crew).min_rest_minutes.has_value(); }
  /// From an arrival to the first departure after a rest, for a crew that may rest.
  [[nodiscard]] Minutes rest_connection(CrewId crew) const {
    return rules(crew).min_rest_minutes.value_or(Minutes{0}) + rules(crew).briefing_minutes;
  }
  /// The least of those. Unset if no crew may rest.
  [[nodiscard]] std::optional<Minutes> shortest_rest_connection() const { return shortest_rest_connection_; }
  /// Whether the schedule puts too long between the flights for one duty.
  [[nodiscard]] bool needs_rest(CrewId crew, FlightId inbound, FlightId outbound) const {
    return may_rest(crew) && !within_longest_sit(crew, inbound, outbound);
  }
  /// Whether the crew's duty ends between two flights that are `gap` apart as flown.
  [[nodiscard]] bool is_rest(CrewId crew, FlightId inbound, FlightId outbound, Minutes gap) const {
    return may_rest(crew) && (gap >= rest_connection(crew) || !within_longest_sit(crew, inbound, outbound));
  }
  /// The least time that this crew needs between the two.
  [[nodiscard]] Minutes crew_connection(CrewId crew, FlightId inbound, FlightId outbound, bool same_aircraft) const {
    return needs_rest(crew, inbound, outbound) ? rest_connection(crew) : crew_connection(same_aircraft);
  }
  /// Within a duty.
  [[nodiscard]] Minutes crew_connection(bool same_aircraft) const {
    return rules().crew_connection_minutes + (same_aircraft ? Minutes{0} : rules().aircraft_change_minutes);
  }
  /// When a crew can leave again after a leg.
  [[nodiscard]] Time crew_ready(Time departure, Time arrival, bool same_aircraft) const {
    return std::max(arrival + crew_connection(same_aircraft), departure + Minutes{1});
  }
  [[nodiscard]] bool within_longest_sit(FlightId inbound, FlightId outbound) const {
    return flight(outbound).departure - flight(inbound).arrival <= rules().max_sit_minutes;
  }
  [[nodiscard]] bool within_longest_sit(CrewId crew, FlightId inbound, FlightId outbound) const {
    return flight(outbound).departure - flight(inbound).arrival <= rules(crew).max_sit_minutes;
  }
  [[nodiscard]] Time report(CrewId crew, FlightId first) const {
    return std::max(network_.crews[crew].available_from, flight(first).departure - rules(crew).briefing_minutes);
  }
  /// The earliest that the crew can leave on any first flight, and on this one.
  [[nodiscard]] Time briefed(CrewId crew) const {
    return network_.crews[crew].available_from + rules(crew).briefing_minutes;
  }
  [[nodiscard]] Time briefed(CrewId crew, FlightId first) const {
    const Time usual = report(crew, first) + rules(crew).briefing_minutes;
    return crews_restricted_ ? crew_ready_for(crew, first, usual, true) : usual;
  }
  /// Whether there are absences with times, notice to give or an irregular past. If not, the next four change nothing.
  [[nodiscard]] bool crews_restricted() const { return crews_restricted_; }
  /// Whether the crew has notice of this leg, and is present for it and its briefing. `first` is of its duty.
  [[nodiscard]] bool crew_is_free(CrewId crew, FlightId id, Time departure, Time arrival, bool first) const;
  /// The first departure from `departure` on at which it is, at the planned speed.
  [[nodiscard]] Time crew_free_from(CrewId crew, FlightId id, Time departure, bool first) const;
  /// When the last of its notice and absences before `departure` ends.
  [[nodiscard]] Time crew_free_since(CrewId crew, FlightId id, Time departure, bool first) const;
  /// When a crew that has connected by `connected` can leave. A flight that has left did not wait for it.
  [[nodiscard]] Time crew_ready_for(CrewId crew, FlightId id, Time connected, bool first) const;
  [[nodiscard]] bool callouts_limited() const { return !callouts_from_.empty(); }
  /// When a call-out could leave on the flight. It is the distant future where the rules allow none.
  [[nodiscard]] Time callout_from(FlightId id, PositionId position) const {
    return callouts_limited() ? callouts_from_[position][id] : kDistantPast;
  }
  [[nodiscard]] Time callout_from(FlightId id) const { return callout_from(id, commitments_.position); }
  /// The time of day at the crew's start airport, to which it is acclimated. Only under Part 117.
  [[nodiscard]] Minutes report_clock(CrewId crew, Time report) const {
    return time_of_day(zones_[network_.crews[crew].start_airport].to_local(report));
  }
  /// Whether a crew model that prices exactly bounds the crews' whole cost. It sees one position, and misses pairings
  /// that only a later report makes legal under Part 117, or only an earlier one for a kept crew.
  [[nodiscard]] bool crew_bounds_hold() const {
    return network_.positions.size() <= 1 &&
           (!shortest_rest_connection_ || (!rules(kFirstPosition).part117 && commitments_.kept_crews.empty()));
  }

  // Passengers.

  [[nodiscard]] Minutes passenger_connection() const { return rules().passenger_connection_minutes; }
  /// Whether every flight of the trip flies, and every connection holds.
  [[nodiscard]] bool trip_works(const Timetable& timetable, const Legs& trip) const;
  [[nodiscard]] const std::vector<ItineraryId>& itineraries(FlightId id) const { return itineraries_[id]; }
  /// The itineraries that connect to or from the flight, each with its flight on the other side.
  [[nodiscard]] const Connections& connections_to(FlightId id) const { return connections_to_[id]; }
  [[nodiscard]] const Connections& connections_from(FlightId id) const { return connections_from_[id]; }

  // The past.

  [[nodiscard]] const Commitments& commitments() const { return commitments_; }
  [[nodiscard]] bool frozen() const { return commitments_.now != kDistantPast; }
  [[nodiscard]] Time now() const { return commitments_.now; }
  [[nodiscard]] const std::optional<FlightPlan>& settled(FlightId id) const { return commitments_.settled[id]; }
  [[nodiscard]] bool has_left(FlightId id) const { return settled(id) && settled(id)->operated; }
  /// Null if the disruption records none.
  [[nodiscard]] const Movement* movement(FlightId id) const { return movements_.empty() ? nullptr : movements_[id]; }
  /// Not valid if the aircraft has flown none.
  [[nodiscard]] FlightId last_flown(AircraftId tail) const { return last_flown_[tail]; }
  /// The first legs, as far as they have left.
  [[nodiscard]] Legs flown_part(const Legs& legs) const;
  [[nodiscard]] const Legs& flown(CrewId crew) const { return flown_[crew]; }
  [[nodiscard]] bool passengers_tracked() const { return passengers_tracked_; }
  [[nodiscard]] std::span<const Party> parties(ItineraryId id) const { return commitments_.parties[id]; }
  /// Whether the party can take this trip: it begins with what they have flown, and the rest has not left.
  [[nodiscard]] bool can_take(const Party& party, const Legs& trip) const;
  /// How many of an itinerary's passengers are placed to go on with it.
  [[nodiscard]] int may_stay(ItineraryId id) const { return may_stay_[id]; }
  /// False where the models do not see what the past's cruise speeds cost, which voids their bounds.
  [[nodiscard]] bool bounds_hold() const { return bounds_hold_; }

  // A controller's decisions.

  [[nodiscard]] const std::optional<Pin>& pin(FlightId id) const { return commitments_.pins[id]; }
  [[nodiscard]] AircraftId pinned_tail(FlightId id) const { return pin(id) ? pin(id)->tail : AircraftId{}; }
  [[nodiscard]] CrewId pinned_crew(FlightId id) const { return pin(id) ? pin(id)->crew : CrewId{}; }
  /// The only crew that may operate the flight. An invalid one stands for a call-out that has left.
  [[nodiscard]] const std::optional<CrewId>& required_crew(FlightId id) const { return required_crew_[id]; }
  [[nodiscard]] bool kept(CrewId crew) const {
    return !commitments_.kept_crews.empty() && commitments_.kept_crews[crew];
  }
  [[nodiscard]] bool kept(AircraftId tail) const {
    return !commitments_.kept_aircraft.empty() && commitments_.kept_aircraft[tail];
  }
  /// Whether it is one that a kept aircraft flies.
  [[nodiscard]] bool kept(FlightId id) const {
    return !commitments_.kept_aircraft.empty() && standing().flights[id].operated && kept(standing_tail(id));
  }

  // The plan in force.

  [[nodiscard]] const Steering& steering() const { return commitments_.steering; }
  [[nodiscard]] const Plan& standing() const { return *commitments_.standing; }
  /// The aircraft that a flight keeps if nothing speaks against it, and the flight that then follows.
  [[nodiscard]] AircraftId standing_tail(FlightId id) const {
    return standing().flights[id].operated ? standing().flights[id].tail : flight(id).tail;
  }
  [[nodiscard]] FlightId standing_successor(FlightId id) const { return commitments_.standing_successors[id]; }
  [[nodiscard]] const Table<CrewId, Legs>& first_duties() const { return commitments_.duties; }
  /// When the flight leaves if nobody decides otherwise, and its aircraft is ready at `ready`.
  [[nodiscard]] Time undecided_departure(FlightId id, Time ready) const {
    const FlightPlan& was = standing().flights[id];
    return std::max({earliest(id), ready, was.operated && !has_left(id) ? was.departure : kDistantPast});
  }
  [[nodiscard]] bool is_hold(FlightId id, Time departure, Time ready) const {
    return departure != undecided_departure(id, ready);
  }
  /// `inbound` is not valid before an aircraft's first flight.
  [[nodiscard]] bool is_new_turn(FlightId inbound, FlightId outbound) const {
    return inbound.valid() && standing_successor(inbound) != outbound;
  }

 private:
  void read_movements();
  void fix_times(FlightId id, Time departure, Time arrival);
  void commit_flights();
  void make_room_for_the_past();
  void restrict_crews();
  /// The first departure of which the crew has had notice.
  [[nodiscard]] Time noticed(CrewId crew, FlightId id, bool first) const;
  void commit_aircraft();
  void commit_people();
  void read_positions();
  void find_leaders();
  void limit_callouts();

  Problem problem_;
  const Network& network_;
  const Disruption& disruption_;
  Commitments commitments_;
  Legs flyable_;
  Table<FlightId, Time> earliest_;
  Table<FlightId, Time> latest_;
  Table<FlightId, Cruise> cruise_;
  Table<FlightId, Minutes> turn_after_;
  Table<FlightId, std::vector<ItineraryId>> itineraries_;
  Table<FlightId, Connections> connections_to_;
  Table<FlightId, Connections> connections_from_;
  Table<AircraftId, std::vector<Outage>> outages_;
  std::vector<Capacity> capacities_;
  Table<AircraftId, Time> available_;
  Table<FlightId, const Movement*> movements_;
  Table<CrewId, std::vector<Absence>> absences_;  ///< By their start.
  Table<PositionId, Rules> position_rules_;
  Table<CrewId, const Rules*> crew_rules_;
  Table<CrewId, CrewId> leaders_;
  std::optional<Minutes> shortest_rest_connection_;
  Table<PositionId, Table<FlightId, Time>> callouts_from_;
  Table<AirportId, TimeZone> zones_;
  Table<FlightId, std::optional<CrewId>> required_crew_;
  Table<AircraftId, FlightId> last_flown_;
  Table<CrewId, Legs> flown_;
  Table<ItineraryId, int> may_stay_;
  bool passengers_tracked_ = false;
  bool bounds_hold_ = true;
  bool crews_restricted_ = false;
  bool has_deadheads_ = false;
  std::unique_ptr<const Objective> objective_;
};

[[nodiscard]] Table<AircraftId, Legs> rotations_of(const Day& day, const Timetable& timetable);

/// Each flight's next one on its aircraft.
[[nodiscard]] Table<FlightId, FlightId> aircraft_successors(const Table<AircraftId, Legs>& rotations,
                                                            std::size_t flight_count);

}  // namespace irops
