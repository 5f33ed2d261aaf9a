#include "instances/generator/rotations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace irops::generator {
namespace {

using std::chrono::hours;

struct Model {
  std::string_view family;
  std::string_view type;
  int seats;
  double hourly_cost;
  bool regional;
};

/// An airline flies the first few of these: the more flights, the more.
constexpr std::array<Model, 7> kModels = {{
    {"737", "737-700", 143, 2500, false},
    {"737", "737-800", 175, 2900, false},
    {"E-Jet", "E175", 76, 1700, true},
    {"E-Jet", "E190", 100, 2000, true},
    {"A320", "A320", 150, 2600, false},
    {"A320", "A321", 190, 3100, false},
    {"737", "737-900", 179, 3000, false},
}};

/// A Friday in winter, when every zone keeps standard time.
constexpr Time kMidnightUtc{std::chrono::sys_days{std::chrono::year{2026} / 1 / 16}};

// Local times of day.
constexpr Minutes kAircraftReady = hours{5};
constexpr Minutes kFirstDeparture = hours{6};
constexpr Minutes kLatestFirstDeparture = hours{9};
constexpr Minutes kLastDeparture = hours{21};
constexpr Minutes kLastArrival = hours{24};
constexpr Minutes kAircraftDue = hours{24 + 4};

/// Timetables go in steps of five minutes.
constexpr Minutes kTimetableStep{5};
constexpr Minutes kMostTurnSlack{30};
/// A hub's departures leave in banks, so that arrivals can feed them.
constexpr Minutes kBankInterval{90};
constexpr Minutes kBankLength{40};

constexpr int kReturnPercent = 30;       ///< Of flights, those that go straight back to where the last came from.
constexpr int kMaintenancePercent = 20;  ///< Of the aircraft that end their day at a base.

Minutes on_timetable(Minutes minutes) {
  return (minutes + kTimetableStep - Minutes{1}) / kTimetableStep * kTimetableStep;
}

Minutes block_time(const Route& route, const Station& from, const Station& to) {
  constexpr int kTaxiAndClimbMinutes = 40;
  constexpr int kWestboundKmPerHour = 760;
  constexpr int kEastboundKmPerHour = 860;  // With the jet stream.
  const bool eastbound = to.city.airport.longitude > from.city.airport.longitude;
  const int cruise_minutes = route.distance_km * 60 / (eastbound ? kEastboundKmPerHour : kWestboundKmPerHour);
  return on_timetable(Minutes{kTaxiAndClimbMinutes + cruise_minutes});
}

template <typename Key>
Key find_or_add(Table<Key, std::string>& names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  return found != names.end() ? Key(found - names.begin()) : names.add(std::string(name));
}

class Scheduler {
 public:
  Scheduler(const RouteMap& map, const GeneratorOptions& options)
      : map_(map),
        wanted_(static_cast<std::size_t>(options.flights)),
        days_(options.days),
        random_(options.seed, Stream::rotations) {
    for (const Station& station : map) {
      network_.airports.add(station.city.airport);
      traffic_.push_back(station.traffic.back() + (traffic_.empty() ? 0 : traffic_.back()));
    }
  }

  Network schedule() && {
    for (; day_ < days_; ++day_) {
      for (const AircraftId tail : network_.aircraft.ids()) {
        fly_a_day(tail);
      }
      while (flights_.size() < wanted_until_tonight()) {
        add_aircraft(next_model());
      }
    }
    std::stable_sort(flights_.begin(), flights_.end(),
                     [](const Flight& left, const Flight& right) { return left.departure < right.departure; });
    for (Flight& flight : flights_) {
      flight.name = fmt::format("F{:04}", network_.flights.size() + 1);
      network_.flights.add(std::move(flight));
    }
    return std::move(network_);
  }

 private:
  [[nodiscard]] std::size_t wanted_until_tonight() const { return wanted_ * static_cast<std::size_t>(day_ + 1); }

  [[nodiscard]] Time local_time(const Station& station, Minutes time_of_day) const {
    return kMidnightUtc + day_ * hours{24} + time_of_day - station.city.utc_offset;
  }

  /// Each of the airline's models comes once before any is drawn at random, so that a small fleet is mixed too.
  const Model& next_model() {
    constexpr std::size_t kFlightsPerModel = 100;
    constexpr std::size_t kFewestModels = 3;
    const std::size_t models = std::min(kModels.size(), kFewestModels + wanted_ / kFlightsPerModel);
    const std::size_t fleet = network_.aircraft.size();
    return kModels[fleet < models ? fleet : random_.between(0, static_cast<int>(models) - 1)];
  }

  void add_aircraft(const Model& model) {
    const AirportId start(random_.weighted(traffic_));
    models_.add(&model);
    fly_a_day(
        network_.aircraft.add({fmt::format("T{:03}", network_.aircraft.size() + 1),
                               find_or_add(network_.families, model.family), find_or_add(network_.types, model.type),
                               model.seats, model.hourly_cost, start, local_time(map_[start], kAircraftReady), start}));
  }

  /// From where it has spent the night.
  void fly_a_day(AircraftId tail) {
    Aircraft& aircraft = network_.aircraft[tail];
    // A tiny airline still gets a few aircraft, so that there is something to swap.
    const std::size_t last = std::min(wanted_until_tonight(), flights_.size() + 2 + wanted_ / 8);
    AirportId previous;
    AirportId here = aircraft.end_airport;
    Time ready = local_time(map_[here], on_timetable(random_.between(kFirstDeparture, kLatestFirstDeparture)));
    while (flights_.size() < last) {
      const Route& route = choose_route(map_[here], previous, *models_[tail]);
      const Time departure = in_bank(map_[here], ready);
      const Time arrival = departure + block_time(route, map_[here], map_[route.destination]);
      if (departure > local_time(map_[here], kLastDeparture) ||
          arrival > local_time(map_[route.destination], kLastArrival)) {
        break;
      }
      flights_.push_back({"", here, route.destination, departure, arrival, tail});
      previous = std::exchange(here, route.destination);
      ready = arrival + on_timetable(network_.turn(here) + random_.between(Minutes{0}, kMostTurnSlack));
    }
    aircraft.end_airport = here;
    aircraft.due_by = local_time(map_[here], kAircraftDue);
    aircraft.maintenance = map_[here].maintenance_base && random_.chance(kMaintenancePercent);
  }

  const Route& choose_route(const Station& from, AirportId previous, const Model& model) {
    if (previous.valid() && !from.hub && random_.chance(kReturnPercent)) {
      return *std::find_if(from.routes.begin(), from.routes.end(),
                           [&](const Route& route) { return route.destination == previous; });
    }
    const Route& first = from.routes[random_.weighted(from.traffic)];
    const Route& second = from.routes[random_.weighted(from.traffic)];
    return model.regional && second.distance_km < first.distance_km ? second : first;
  }

  Time in_bank(const Station& station, Time ready) {
    const Minutes since_bank = (ready - local_time(station, kFirstDeparture)) % kBankInterval;
    if (!station.hub || since_bank <= kBankLength) {
      return ready;
    }
    return ready - since_bank + kBankInterval + on_timetable(random_.between(Minutes{0}, kBankLength / 2));
  }

  const RouteMap& map_;
  std::size_t wanted_;  ///< Flights on each day.
  int days_;
  int day_ = 0;
  Table<AircraftId, const Model*> models_;
  Random random_;
  std::vector<std::uint64_t> traffic_;  ///< Running totals of the stations' shares of the departures.
  std::vector<Flight> flights_;
  Network network_;
};

}  // namespace

Network fly_routes(const RouteMap& map, const GeneratorOptions& options) {
  return Scheduler(map, options).schedule();
}

}  // namespace irops::generator
