#include "pricing/rotation_timing.hpp"

namespace irops {
namespace {

struct TimingLabel {
  Time departure;
  Time ready;
  double cost = 0;
  int parent = -1;
};

}  // namespace

RotationTiming cheapest_timing(const Day& day, AircraftId tail, std::span<const RotationLeg> legs,
                               const std::function<double(int leg, Time departure)>& cost) {
  // Each leg's labels are ever later and ever cheaper, so the best parent is the last one that is ready.
  std::vector<TimingLabel> labels{{.departure = {}, .ready = day.network().aircraft[tail].available_from}};
  int first_parent = 0;
  std::vector<Time> departures;
  for (int leg = 0; leg < std::ssize(legs); ++leg) {
    const auto& [flight, window, cheaper_from] = legs[leg];
    const int end_of_parents = static_cast<int>(labels.size());
    departures = cheaper_from;
    for (int parent = first_parent; parent < end_of_parents; ++parent) {
      departures.push_back(labels[parent].ready);
    }
    for (Time& departure : departures) {
      departure = day.clear_of_outages(tail, flight, std::max(departure, window.earliest));
    }
    std::sort(departures.begin(), departures.end());
    departures.erase(std::unique(departures.begin(), departures.end()), departures.end());
    int parent = first_parent - 1;
    for (const Time departure : departures) {
      while (parent + 1 < end_of_parents && labels[parent + 1].ready <= departure) {
        ++parent;
      }
      if (parent < first_parent || departure > window.latest) {
        continue;
      }
      const double total = labels[parent].cost + cost(leg, departure);
      if (std::ssize(labels) == end_of_parents || total < labels.back().cost) {
        labels.push_back({departure, day.ready(flight, departure, day.arrival(flight, departure)), total, parent});
      }
    }
    if (std::ssize(labels) == end_of_parents) {
      return {};
    }
    first_parent = end_of_parents;
  }
  RotationTiming timing{labels.back().cost, {}};
  for (int label = static_cast<int>(labels.size()) - 1; label > 0; label = labels[label].parent) {
    timing.departures.push_back(labels[label].departure);
  }
  std::reverse(timing.departures.begin(), timing.departures.end());
  return timing;
}

std::vector<Window> rotation_windows(const Day& day, AircraftId tail, const Legs& legs) {
  std::vector<Window> windows;
  Time ready = day.network().aircraft[tail].available_from;
  Time landed = kDistantPast;
  for (const FlightId flight : legs) {
    const Time departure = day.clear_of_outages(tail, flight, std::max(ready, day.earliest(flight)));
    landed = day.arrival(flight, departure);
    ready = day.ready(flight, departure, landed);
    windows.push_back({departure, departure});
  }
  Time land_by = std::max(landed, day.network().aircraft[tail].due_by);
  for (int leg = static_cast<int>(legs.size()) - 1; leg >= 0; --leg) {
    if (!day.time_fixed(legs[leg])) {
      windows[leg].latest = std::max(windows[leg].earliest, day.cruise(legs[leg]).latest_departure(land_by));
    }
    land_by = windows[leg].latest - day.network().turn(day.flight(legs[leg]).origin);
  }
  return windows;
}

}  // namespace irops
