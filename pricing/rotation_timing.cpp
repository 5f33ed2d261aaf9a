#include "pricing/rotation_timing.hpp"

namespace irops {
namespace {

struct TimingLabel {
  RotationState state;
  Time departure;
  double cost = 0;
  int parent = -1;
};

}  // namespace

RotationTiming cheapest_timing(const Day& day, AircraftId tail, std::span<const RotationLeg> legs,
                               const std::function<double(int leg, Time departure)>& cost) {
  // Each leg's labels are ever later and ever cheaper, so the best parent is the last one that is ready.
  std::vector<TimingLabel> labels{{RotationState(day, tail)}};
  int first_parent = 0;
  std::vector<Time> departures;
  for (int leg = 0; leg < std::ssize(legs); ++leg) {
    const auto& [flight, window, cheaper_from] = legs[leg];
    const int end_of_parents = static_cast<int>(labels.size());
    departures = cheaper_from;
    for (int parent = first_parent; parent < end_of_parents; ++parent) {
      departures.push_back(labels[parent].state.ready());
    }
    for (Time& departure : departures) {
      departure = labels[first_parent].state.earliest(day, flight, std::max(departure, window.earliest));
    }
    std::sort(departures.begin(), departures.end());
    departures.erase(std::unique(departures.begin(), departures.end()), departures.end());
    int parent = first_parent - 1;
    for (const Time departure : departures) {
      while (parent + 1 < end_of_parents && labels[parent + 1].state.ready() <= departure) {
        ++parent;
      }
      if (parent < first_parent || departure > window.latest) {
        continue;
      }
      const double total = labels[parent].cost + cost(leg, departure);
      RotationState state = labels[parent].state;
      state.extend(day, flight, departure, day.arrival(flight, departure));
      if (std::ssize(labels) == end_of_parents || total < labels.back().cost || !labels.back().state.dominates(state)) {
        labels.push_back({state, departure, total, parent});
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

}  // namespace irops
