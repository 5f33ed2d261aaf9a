#include "learning/prediction/database.hpp"

#include "instances/folders/rules_file.hpp"
#include "instances/positions.hpp"
#include "learning/trees/payload.hpp"

namespace irops::learning {

template <typename Archive, OneOf<SolvedDay, FlightDisruption, Capacity, Outage, FlightPlan> Value>
void transfer_fields(Archive& archive, Value& value) {
  if constexpr (OneOf<Value, SolvedDay>) {
    auto& [flights, capacities, outages, absent, rotations, absences, movements] = value.disruption;
    archive(flights, capacities, outages, absent, rotations, value.plan.flights, value.plan.duties);
  } else if constexpr (OneOf<Value, FlightDisruption>) {
    archive(value.delay, value.earliest_departure, value.cancelled);
  } else if constexpr (OneOf<Value, Capacity>) {
    archive(value.airport, value.from, value.to, value.departures, value.arrivals);
  } else if constexpr (OneOf<Value, Outage>) {
    archive(value.tail, value.from, value.to);
  } else {
    archive(value.operated, value.departure, value.arrival, value.tail, value.crew);
  }
}

template <typename Archive, OneOf<Absence, Movement, Alternate> Value>
void transfer_fields(Archive& archive, Value& value) {
  if constexpr (OneOf<Value, Absence>) {
    archive(value.crew, value.from, value.to);
  } else if constexpr (OneOf<Value, Movement>) {
    archive(value.flight, value.departed, value.arrived, value.landed_at, value.onward);
  } else {
    archive(value.airport, value.alternate, value.block);
  }
}

/// The second layout of a day, for one that the first cannot hold. Its bytes follow `kLongDayMark`.
struct LongDay {
  SolvedDay day;
};

/// The first layout begins with the byte 1.
constexpr std::string_view kLongDayMark = "day 2";

template <typename Archive, OneOf<LongDay> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.day, value.day.disruption.absences, value.day.disruption.movements);
}

template <typename Archive, OneOf<Airport, Flight, Aircraft, Crew, Itinerary> Value>
void transfer_fields(Archive& archive, Value& value) {
  if constexpr (OneOf<Value, Airport>) {
    archive(value.name, value.time_zone, value.turn);
  } else if constexpr (OneOf<Value, Flight>) {
    archive(value.name, value.origin, value.destination, value.departure, value.arrival, value.tail);
  } else if constexpr (OneOf<Value, Aircraft>) {
    archive(value.family, value.type, value.seats, value.hourly_cost, value.start_airport, value.available_from,
            value.end_airport, value.due_by, value.maintenance);
  } else if constexpr (OneOf<Value, Crew>) {
    archive(value.name, value.family, value.kind == CrewKind::reserve, value.start_airport, value.available_from,
            value.end_airport, value.due_by, value.max_duty, value.flights);
  } else {
    archive(value.passengers, value.flights);
  }
}

Table<FlightId, FlightId> follow_ons_of(const Plan& plan) {
  Table<FlightId, FlightId> next(plan.flights.size());
  for (const CrewId crew : plan.duties.ids()) {
    const Legs& duty = plan.duties[crew];
    for (std::size_t leg = 1; leg < duty.size(); ++leg) {
      if (plan.flights[duty[leg - 1]].crew == crew && plan.flights[duty[leg]].crew == crew) {
        next[duty[leg - 1]] = duty[leg];
      }
    }
  }
  return next;
}

Table<AircraftId, bool> unchanged_rotations(const Network& network, const Disruption& disruption,
                                            const Table<FlightId, FlightPlan>& flights) {
  Table<AircraftId, bool> unchanged(network.aircraft.size(), true);
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flight = flights[id];
    const AircraftId planned = network.flights[id].tail;
    if (flight.operated && flight.tail == planned && flight.departure == earliest_departure(network, disruption, id)) {
      continue;
    }
    for (const AircraftId tail : {planned, flight.operated ? flight.tail : AircraftId{}}) {
      if (tail.valid()) {
        unchanged[tail] = false;
      }
    }
  }
  return unchanged;
}

Predictions decisions_of(const Network& network, const Disruption& disruption, const Plan& plan) {
  Predictions decisions;
  const Table<FlightId, FlightId> next = follow_ons_of(plan);
  for (const FlightId id : network.flights.ids()) {
    if (next[id].valid() && next[id].index() < std::ssize(network.flights)) {
      decisions.follow_ons.push_back({id, next[id], 1});
    }
    if (const FlightPlan& flight = plan.flights[id]; flight.operated) {
      const Minutes delay = flight.departure - earliest_departure(network, disruption, id);
      decisions.limits.push_back({id, std::max(Minutes{0}, delay), 1});
    } else if (!disruption.flights[id].cancelled) {
      decisions.cancellations.push_back({id, 1});
    }
  }
  for (const CrewId crew : network.crews.ids()) {
    if (!plan.duties[crew].empty() && plan.duties[crew] == network.crews[crew].flights) {
      decisions.duties.push_back({crew, 1});
    }
  }
  const Table<AircraftId, bool> unchanged = unchanged_rotations(network, disruption, plan.flights);
  for (const AircraftId tail : unchanged.ids()) {
    if (unchanged[tail]) {
      decisions.rotations.push_back({tail, 1});
    }
  }
  return decisions;
}

std::size_t count_held(const Network& network, const Disruption& disruption, const Plan& plan,
                       const Predictions& decisions) {
  const Table<FlightId, FlightId> next = follow_ons_of(plan);
  const auto follows = [&](const PredictedFollowOn& each) { return next[each.first] == each.second; };
  const auto within = [&](const PredictedLimit& each) {
    const FlightPlan& flight = plan.flights[each.flight];
    return !flight.operated || flight.departure <= earliest_departure(network, disruption, each.flight) + each.limit;
  };
  const auto as_planned = [&](const PredictedDuty& each) {
    return plan.duties[each.crew] == network.crews[each.crew].flights;
  };
  const Table<AircraftId, bool> unchanged = unchanged_rotations(network, disruption, plan.flights);
  const auto undisturbed = [&](const PredictedRotation& each) { return unchanged[each.tail]; };
  const auto cancelled = [&](const PredictedCancellation& each) { return !plan.flights[each.flight].operated; };
  return std::ranges::count_if(decisions.follow_ons, follows) + std::ranges::count_if(decisions.limits, within) +
         std::ranges::count_if(decisions.duties, as_planned) + std::ranges::count_if(decisions.rotations, undisturbed) +
         std::ranges::count_if(decisions.cancellations, cancelled);
}

std::string encode_day(const SolvedDay& day) {
  const bool is_short = day.disruption.absences.empty() && day.disruption.movements.empty();
  return is_short ? encode(day) : std::string(kLongDayMark) + encode(LongDay{day});
}

SolvedDay decode_day(std::string_view bytes) {
  return bytes.starts_with(kLongDayMark) ? decode<LongDay>(bytes.substr(kLongDayMark.size()), "a solved day").day
                                         : decode<SolvedDay>(bytes, "a solved day");
}

namespace {

/// Empty for a network with no positions, bases or recent hours, so that such a one keeps its bytes.
std::string crew_details(const Network& network) {
  std::string text;
  for (const PositionId position : network.positions.ids()) {
    text += format_rules(rules_for(network, position));
  }
  for (const Crew& crew : network.crews) {
    const RecentWork& recent = crew.recent;
    if (crew.position != kFirstPosition || crew.base.valid() || recent != RecentWork{} || !crew.deadheads.empty()) {
      text += encode(crew.name, crew.position, crew.base, crew.deadheads, recent.duty_7_days, recent.duty_28_days,
                     recent.block_28_days, recent.block_365_days, recent.long_rest_ended);
    }
  }
  return text;
}

}  // namespace

std::string encode_network(const Network& network) {
  return encode(network.airports, network.flights, network.aircraft, network.crews, network.itineraries,
                format_rules(network.rules)) +
         (network.alternates.empty() ? "" : encode(network.alternates)) + crew_details(network);
}

}  // namespace irops::learning
