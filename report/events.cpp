#include "report/events.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "instances/diversions.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

/// Of one kind, with a sentence each.
constexpr std::size_t kMostEventsTold = 3;

/// An event, with the name of what it befalls and a measure of how grave it is.
struct Happening {
  Event event;
  std::string name;
  double weight = 0;
};

/// `many` ends the sentence that stands for too many to tell.
void tell(std::vector<Happening> found, std::string_view many, std::vector<Event>& events) {
  std::ranges::stable_sort(found, std::greater{}, &Happening::weight);
  const std::size_t told = found.size() <= kMostEventsTold ? found.size() : kMostEventsTold - 1;
  std::vector<std::string> others;
  for (std::size_t each = 0; each < found.size(); ++each) {
    if (each < told) {
      events.push_back(found[each].event);
    } else if (others.empty() || others.back() != found[each].name) {
      others.push_back(found[each].name);
    }
  }
  if (!others.empty()) {
    events.push_back({fmt::format("{}: {}", many, and_list(others))});
  }
}

/// Airports whose limits, short of a closure, leave no room for all that is scheduled.
std::vector<Happening> find_congestion(const Day& day) {
  const Network& network = day.network();
  Table<AirportId, std::vector<Time>> departures(network.airports.size());
  Table<AirportId, std::vector<Time>> arrivals(network.airports.size());
  for (const Flight& flight : network.flights) {
    departures[flight.origin].push_back(flight.departure);
    arrivals[flight.destination].push_back(flight.arrival);
  }
  std::map<AirportId, Happening> found;
  for (const Capacity& window : day.capacities()) {
    const auto excess = [&](const std::vector<Time>& times, std::optional<int> most) {
      const auto within = [&](Time time) { return window.from <= time && time < window.to; };
      return most > 0 ? std::max(0, static_cast<int>(std::ranges::count_if(times, within)) - *most) : 0;
    };
    if (const int over =
            excess(departures[window.airport], window.departures) + excess(arrivals[window.airport], window.arrivals);
        over > 0) {
      Happening& own = found[window.airport];
      own.name = network.airports[window.airport].name;
      own.weight += over;
      own.event = {fmt::format("{} is short of {} {}", own.name, own.weight, own.weight > 1 ? "slots" : "slot"),
                   std::min(window.from, own.event.from.value_or(window.from)),
                   std::max(window.to, own.event.to.value_or(window.to)), window.airport};
    }
  }
  std::vector<Happening> list;
  list.reserve(found.size());
  for (auto& [airport, each] : found) {
    list.push_back(std::move(each));
  }
  return list;
}

void tell_of_flights(const Day& day, std::vector<Event>& events) {
  std::vector<Happening> cancelled;
  std::vector<Happening> late;
  std::vector<Happening> diverted;
  for (const FlightId id : day.network().flights.ids()) {
    const Flight& flight = day.flight(id);
    const FlightDisruption& own = day.disruption().flights[id];
    const Minutes wait = std::max(Minutes{0}, own.earliest_departure.value_or(flight.departure) - flight.departure);
    const auto add = [&](std::vector<Happening>& list, const std::string& words, Minutes weight) {
      const auto& airports = day.network().airports;
      list.push_back({{fmt::format("{} ({} to {}) {}", flight.name, airports[flight.origin].name,
                                   airports[flight.destination].name, words),
                       {},
                       {},
                       flight.origin},
                      flight.name,
                      static_cast<double>(weight.count())});
    };
    if (flight.onward) {
      const std::string name = flight.name.substr(0, flight.name.size() - kOnwardSuffix.size());
      diverted.push_back(
          {{fmt::format("{} is diverted to {}, on its way to {}", name, day.network().airports[flight.origin].name,
                        day.network().airports[flight.destination].name)},
           name});
    } else if (const Movement* const real = day.movement(id); real != nullptr) {
      if (real->departed > flight.departure) {
        add(late, "left " + duration_words(real->departed - flight.departure) + " late",
            real->departed - flight.departure);
      }
    } else if (own.cancelled) {
      add(cancelled, "cannot fly", Minutes{0});
    } else if (wait > Minutes{0} && wait >= own.delay) {
      add(late, "leaves at least " + duration_words(wait) + " late", wait);
    } else if (own.delay > Minutes{0}) {
      add(late, "is " + duration_words(own.delay) + " late", own.delay);
    }
  }
  tell(std::move(diverted), "Also diverted", events);
  tell(std::move(cancelled), "Also unable to fly", events);
  tell(std::move(late), "Also late", events);
}

}  // namespace

std::vector<Event> list_closures(const Day& day) {
  std::vector<Event> windows;
  for (const Capacity& window : day.problem() == Problem::crew ? day.capacities() : day.disruption().capacities) {
    if (window.departures == 0 || window.arrivals == 0) {
      const char* const side = window.departures == 0 ? " to departures" : " to arrivals";
      windows.push_back({fmt::format("{} is shut{}", day.network().airports[window.airport].name,
                                     window.departures == window.arrivals ? "" : side),
                         window.from, window.to, window.airport});
    }
  }
  std::ranges::sort(windows, {}, [](const Event& each) { return std::tie(each.words, each.from); });
  std::vector<Event> closures;
  for (Event& window : windows) {
    if (!closures.empty() && closures.back().words == window.words && window.from <= closures.back().to) {
      closures.back().to = std::max(closures.back().to, window.to);
    } else {
      closures.push_back(std::move(window));
    }
  }
  return closures;
}

std::vector<Event> list_events(const Day& day) {
  const Network& network = day.network();
  std::vector<Event> events;
  std::vector<Happening> closures;
  for (const Event& closure : list_closures(day)) {
    const auto departures = std::ranges::count(network.flights, closure.airport, &Flight::origin);
    closures.push_back({closure, network.airports[closure.airport].name, static_cast<double>(departures)});
  }
  tell(std::move(closures), "Further closures", events);
  tell(find_congestion(day), "Also short of slots", events);
  std::vector<Happening> outages;
  for (const Outage& outage : day.disruption().outages) {
    const std::string& name = network.aircraft[outage.tail].name;
    outages.push_back(
        {{"Aircraft " + name + " is out of service", outage.from, outage.to}, name, in_hours(outage.to - outage.from)});
  }
  tell(std::move(outages), "Also out of service", events);
  std::vector<Happening> absences;
  for (const CrewId id : network.crews.ids()) {
    if (const Crew& crew = network.crews[id]; day.disruption().absent[id]) {
      absences.push_back({{"Crew " + crew.name + " is absent", {}, {}, crew.start_airport},
                          crew.name,
                          static_cast<double>(crew.flights.size())});
    }
  }
  for (const auto& [id, from, to] : day.disruption().absences) {
    const Crew& crew = network.crews[id];
    const bool bounded = from > kDistantPast && to < kDistantFuture;
    const Event event =
        bounded ? Event{"Crew " + crew.name + " is absent", from, to, crew.start_airport}
                : Event{fmt::format("Crew {} is absent {} {}", crew.name, from > kDistantPast ? "from" : "until",
                                    format_time(from > kDistantPast ? from : to)),
                        {},
                        {},
                        crew.start_airport};
    absences.push_back({event, crew.name, static_cast<double>(crew.flights.size())});
  }
  tell(std::move(absences), "Also absent", events);
  tell_of_flights(day, events);
  return events;
}

AirportId focus_airport(const Network& network, const std::vector<Event>& events) {
  for (const Event& event : events) {
    if (event.airport.valid()) {
      return event.airport;
    }
  }
  Table<AirportId, int> departures(network.airports.size(), 0);
  for (const Flight& flight : network.flights) {
    ++departures[flight.origin];
  }
  return departures.empty() ? AirportId() : AirportId(std::ranges::max_element(departures) - departures.begin());
}

std::string event_sentence(const Event& event, const WallClock& clock) {
  return event.from && event.to ? fmt::format("{} from {} to {}", event.words, clock(*event.from), clock(*event.to))
                                : event.words;
}

}  // namespace irops
