#include "instances/airport_limits.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <tuple>

#include "instances/time_zone.hpp"

namespace irops {
namespace {

void add_daily_hours(const Network& network, const Disruption& disruption, std::vector<Capacity>& capacities) {
  constexpr Minutes kHour{60};
  std::map<std::tuple<AirportId, Time, Time>, const Capacity*> replacements;
  for (const Capacity& row : disruption.capacities) {
    replacements.try_emplace({row.airport, row.from, row.to}, &row);
  }
  const Time first = horizon_start(network);
  const Time last = horizon_end(network, disruption);
  std::map<std::string_view, TimeZone> zones;
  for (const DailyCapacity& daily : network.daily_capacities) {
    const std::string& name = network.airports[daily.airport].time_zone;
    const TimeZone& zone = zones.try_emplace(name, name).first->second;
    for (LocalTime day = midnight(date_of(zone.to_local(first))) - kDay; day <= zone.to_local(last); day += kDay) {
      const Time end = zone.to_utc(day + daily.to).second;
      for (Time from = zone.to_utc(day + daily.from).first; from < end; from += kHour) {
        Capacity hour{daily.airport, from, std::min(from + kHour, end), daily.departures, daily.arrivals};
        if (const auto found = replacements.find({hour.airport, hour.from, hour.to}); found != replacements.end()) {
          hour.departures = found->second->departures ? std::nullopt : hour.departures;
          hour.arrivals = found->second->arrivals ? std::nullopt : hour.arrivals;
        }
        if (hour.to > first && hour.from <= last && (hour.departures || hour.arrivals)) {
          capacities.push_back(hour);
        }
      }
    }
  }
}

/// By the end of each step, the period has offered its rate times the time gone, rounded up.
void add_steps(const Capacity& whole, Minutes step, Time last, std::vector<Capacity>& steps) {
  if (whole.departures.value_or(0) == 0 && whole.arrivals.value_or(0) == 0) {
    steps.push_back(whole);
    return;
  }
  const std::int64_t length = (whole.to - whole.from).count();
  for (Time from = whole.from; from < whole.to && from <= last; from += step) {
    const Time to = std::min(from + step, whole.to);
    const auto share = [&](std::optional<int> most) -> std::optional<int> {
      const auto by = [&](Time time) {
        return (std::int64_t{*most} * (time - whole.from).count() + length - 1) / length;
      };
      return most ? std::optional(static_cast<int>(by(to) - by(from))) : std::nullopt;
    };
    steps.push_back({whole.airport, from, to, share(whole.departures), share(whole.arrivals)});
  }
}

}  // namespace

std::vector<Capacity> capacities_in_force(const Network& network, const Disruption& disruption) {
  std::vector<Capacity> capacities = disruption.capacities;
  if (network.flights.empty()) {
    return capacities;
  }
  if (!network.daily_capacities.empty()) {
    add_daily_hours(network, disruption, capacities);
  }
  if (!network.rules.capacity_step_minutes) {
    return capacities;
  }
  const Time last = horizon_end(network, disruption);
  std::vector<Capacity> steps;
  for (const Capacity& whole : capacities) {
    add_steps(whole, *network.rules.capacity_step_minutes, last, steps);
  }
  return steps;
}

Time horizon_end(const Network& network, const Disruption& disruption) {
  Time last = network.window ? network.window->to : kDistantPast;
  for (const FlightId id : network.flights.ids()) {
    const Flight& flight = network.flights[id];
    const FlightDisruption& news = disruption.flights[id];
    if (!flight.added) {
      // A slower cruise adds at most half the block time.
      last = std::max(last, std::max(flight.departure, news.earliest_departure.value_or(kDistantPast)) +
                                network.rules.max_delay_minutes + flight.block() * 3 / 2 +
                                std::max(news.delay, Minutes{0}) + network.rules.max_holding_minutes);
    }
  }
  return last;
}

Time horizon_start(const Network& network) {
  Time first = kDistantFuture;
  for (const Flight& flight : network.flights) {
    first = flight.added ? first : std::min(first, flight.departure);
  }
  return first - kDay;
}

}  // namespace irops
