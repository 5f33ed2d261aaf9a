#include "learning/prediction/flight_features.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "learning/dataset.hpp"
#include "learning/prediction/database.hpp"

namespace irops::learning {
namespace {

constexpr Minutes kOneHour{60};
/// Stands for no limit: more than any airport moves in an hour.
constexpr double kOpenCapacity = 999;
/// Later hours than this count as the last, which keeps a long horizon's tables small.
constexpr int kMostHours = 24 * 14;

// The hours that the features cover, as so many from so long before the flight's own.
constexpr int kAirportHours = 12;
constexpr int kAirportHoursBefore = 3;
constexpr int kAggregateHours = 4;
constexpr int kAggregateHoursBefore = 1;

constexpr int kConnectionBins = 11;
constexpr Minutes kConnectionBin{15};

void name_hours(std::string_view what, std::string_view group, int before, int count, FeatureNames& names) {
  for (int hour = -before; hour < count - before; ++hour) {
    names.push_back({fmt::format("{} in hour {}", what, hour), group});
  }
}

FeatureNames schedule_and_load_names() {
  return {{"route's frequency", kScheduleGroup},
          {"flight's order on its route", kScheduleGroup},
          {"departure time", kScheduleGroup},
          {"block time", kScheduleGroup},
          {"number of passengers", kPassengerGroup}};
}

}  // namespace

const FeatureNames& airport_feature_names() {
  static const FeatureNames all = [] {
    FeatureNames names = schedule_and_load_names();
    name_hours("origin's capacity", kCapacityGroup, kAirportHoursBefore, kAirportHours, names);
    name_hours("destination's capacity", kCapacityGroup, kAirportHoursBefore, kAirportHours, names);
    name_hours("origin's planned departures", kScheduleGroup, kAirportHoursBefore, kAirportHours, names);
    name_hours("destination's planned arrivals", kScheduleGroup, kAirportHoursBefore, kAirportHours, names);
    names.insert(names.end(), {{"crew slack", kCrewGroup},
                               {"crew's margin to its duty limit", kCrewGroup},
                               {"number of legs left to the crew", kCrewGroup},
                               {"number of passengers connecting in", kPassengerGroup},
                               {"number of passengers connecting out", kPassengerGroup}});
    for (const std::string_view way : {"in", "out"}) {
      for (int bin = 0; bin < kConnectionBins; ++bin) {
        names.push_back({fmt::format("passengers connecting {} with slack from {}", way, bin * kConnectionBin.count()),
                         kPassengerGroup});
      }
    }
    return names;
  }();
  return all;
}

const FeatureNames& flight_feature_names() {
  static const FeatureNames all = [] {
    FeatureNames names = schedule_and_load_names();
    name_hours("origin's capacity", kCapacityGroup, kAggregateHoursBefore, kAggregateHours, names);
    name_hours("destination's capacity", kCapacityGroup, kAggregateHoursBefore, kAggregateHours, names);
    names.insert(names.end(), {{"queue at the origin", kCapacityGroup},
                               {"queue at the destination", kCapacityGroup},
                               {"running delay", kPropagationGroup},
                               {"number of passengers connecting in", kPassengerGroup},
                               {"number of passengers connecting out", kPassengerGroup}});
    return names;
  }();
  return all;
}

FlightFeatures::FlightFeatures(const Network& network, const Disruption& disruption)
    : network_(network),
      disruption_(disruption),
      midnight_(first_midnight(network)),
      boards_(network),
      planned_(planned_legs(network)),
      loads_(count_loads()),
      departures_(count_hours(false)),
      arrivals_(count_hours(true)),
      departure_queue_(queue(false)),
      arrival_queue_(queue(true)),
      running_(network, disruption, queued_departures()) {}

Time FlightFeatures::scheduled(FlightId flight, bool arriving) const {
  return arriving ? network_.flights[flight].arrival : network_.flights[flight].departure;
}

std::size_t FlightFeatures::hour_of(Time time) const {
  return std::clamp((time - midnight_) / kOneHour, 0, kMostHours - 1);
}

Table<FlightId, FlightFeatures::Load> FlightFeatures::count_loads() const {
  Table<FlightId, Load> loads(network_.flights.size(), {.by_connection_time = std::vector(2 * kConnectionBins, 0.0)});
  for (const Legs& board : boards_.departures) {
    std::map<AirportId, double> flights_to;
    for (const FlightId flight : board) {
      loads[flight].route_order = ++flights_to[network_.flights[flight].destination];
    }
    for (const FlightId flight : board) {
      loads[flight].route_frequency = flights_to[network_.flights[flight].destination];
    }
  }
  for (const auto& [name, passengers, legs] : network_.itineraries) {
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      loads[legs[leg]].passengers += passengers;
      if (leg > 0) {
        const Minutes slack =
            scheduled(legs[leg], false) - scheduled(legs[leg - 1], true) - network_.rules.passenger_connection_minutes;
        const int bin = std::clamp(slack / kConnectionBin, 0, kConnectionBins - 1);
        loads[legs[leg]].connecting_in += passengers;
        loads[legs[leg]].by_connection_time[bin] += passengers;
        loads[legs[leg - 1]].connecting_out += passengers;
        loads[legs[leg - 1]].by_connection_time[kConnectionBins + bin] += passengers;
      }
    }
  }
  return loads;
}

Table<AirportId, FlightFeatures::Hours> FlightFeatures::count_hours(bool arriving) const {
  Table<AirportId, Hours> hours(network_.airports.size(),
                                {std::vector(kMostHours, kOpenCapacity), std::vector(kMostHours, 0.0)});
  for (const FlightId id : network_.flights.ids()) {
    const Flight& flight = network_.flights[id];
    ++hours[arriving ? flight.destination : flight.origin].planned[hour_of(scheduled(id, arriving))];
  }
  for (const Capacity& window : disruption_.capacities) {
    const std::optional<int> movements = arriving ? window.arrivals : window.departures;
    if (!movements || window.to <= std::max(window.from, midnight_)) {
      continue;
    }
    for (std::size_t hour = hour_of(window.from); hour <= hour_of(window.to - Minutes{1}); ++hour) {
      double& capacity = hours[window.airport].capacity[hour];
      capacity = std::min(capacity, *movements / in_hours(window.to - window.from));
    }
  }
  return hours;
}

Table<FlightId, Minutes> FlightFeatures::queue(bool arriving) const {
  Table<FlightId, Minutes> waits(network_.flights.size(), Minutes{0});
  for (const AirportId airport : network_.airports.ids()) {
    std::vector<double> left = (arriving ? arrivals_ : departures_)[airport].capacity;
    for (const FlightId flight : (arriving ? boards_.arrivals : boards_.departures)[airport]) {
      if (disruption_.flights[flight].cancelled) {
        continue;
      }
      std::size_t hour = hour_of(scheduled(flight, arriving));
      while (hour + 1 < left.size() && left[hour] <= 0) {
        ++hour;
      }
      --left[hour];
      waits[flight] = std::max(Minutes{0}, midnight_ + static_cast<int>(hour) * kOneHour - scheduled(flight, arriving));
    }
  }
  return waits;
}

Table<FlightId, Time> FlightFeatures::queued_departures() const {
  Table<FlightId, Time> times = earliest_departures(network_, disruption_);
  for (const FlightId flight : times.ids()) {
    times[flight] =
        std::max(times[flight], scheduled(flight, false) + std::max(departure_queue_[flight], arrival_queue_[flight]));
  }
  return times;
}

void FlightFeatures::add_hours(FlightId flight, bool arriving, bool planned, int before, int count,
                               std::vector<double>& row) const {
  const Hours& hours =
      arriving ? arrivals_[network_.flights[flight].destination] : departures_[network_.flights[flight].origin];
  for (int hour = -before; hour < count - before; ++hour) {
    row.push_back((planned ? hours.planned : hours.capacity)[hour_of(scheduled(flight, arriving) + hour * kOneHour)]);
  }
}

std::vector<double> FlightFeatures::general(FlightId flight) const {
  const Load& load = loads_[flight];
  std::vector<double> row{load.route_frequency, load.route_order, as_feature(scheduled(flight, false) - midnight_),
                          as_feature(network_.flights[flight].block()), load.passengers};
  for (const bool arriving : {false, true}) {
    add_hours(flight, arriving, false, kAggregateHoursBefore, kAggregateHours, row);
  }
  row.insert(row.end(), {as_feature(departure_queue_[flight]), as_feature(arrival_queue_[flight]),
                         as_feature(running_.departure[flight] - earliest_departure(network_, disruption_, flight)),
                         load.connecting_in, load.connecting_out});
  return row;
}

std::vector<double> FlightFeatures::at_airport(FlightId flight) const {
  std::vector<double> row = general(flight);
  row.resize(kAggregateFlightFeatures - 2 * kAggregateHours);
  for (const bool planned : {false, true}) {
    for (const bool arriving : {false, true}) {
      add_hours(flight, arriving, planned, kAirportHoursBefore, kAirportHours, row);
    }
  }
  if (const PlannedLeg& leg = planned_[flight]; leg.crew.valid()) {
    const Legs& duty = network_.crews[leg.crew].flights;
    const Time ready = scheduled(flight, true) + running_.connection_on_aircraft;
    row.insert(row.end(), {leg.next.valid() ? as_feature(scheduled(leg.next, false) - ready) : kMissing,
                           as_feature(running_.planned_deadline[leg.crew] - scheduled(duty.back(), true)),
                           static_cast<double>(std::ssize(duty) - leg.position - 1)});
  } else {
    row.insert(row.end(), {kMissing, kMissing, kMissing});
  }
  const Load& load = loads_[flight];
  row.insert(row.end(), {load.connecting_in, load.connecting_out});
  row.insert(row.end(), load.by_connection_time.begin(), load.by_connection_time.end());
  return row;
}

}  // namespace irops::learning
