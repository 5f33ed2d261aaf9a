#include "recovery/plan/pin_conflicts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "instances/time_zone.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

using Faults = std::vector<PinConflict::Fault>;

void throw_if_any(const Network& network, Faults faults) {
  if (!faults.empty()) {
    throw PinConflict(network, std::move(faults));
  }
}

/// What the problem leaves open for one flight.
struct Freedom {
  Window window;
  AircraftId tail;  ///< Not valid if any will do.
};

Table<FlightId, Freedom> find_freedom(const Day& day) {
  Table<FlightId, Freedom> freedom;
  for (const FlightId flight : day.network().flights.ids()) {
    freedom.add({{day.earliest(flight), day.latest(flight)}, {}});
  }
  if (day.problem() == Problem::crew) {
    const Table<AircraftId, Legs> rotations = given_rotations(day.network(), day.disruption());
    for (const AircraftId tail : rotations.ids()) {
      const std::vector<Window> windows = rotation_windows(day, tail, rotations[tail]);
      for (std::size_t leg = 0; leg < windows.size(); ++leg) {
        freedom[rotations[tail][leg]] = {windows[leg], tail};
      }
    }
  }
  return freedom;
}

/// Empty if there is none.
std::string contradiction(const Day& day, const Pin& pin, const Freedom& freedom) {
  const Network& network = day.network();
  if (pin.cancelled) {
    return day.problem() == Problem::crew && !day.disruption().flights[pin.flight].cancelled
               ? "the crew problem cancels no flight, as its rotations are given; use irops solve integrated"
               : "";
  }
  if (day.disruption().flights[pin.flight].cancelled) {
    return "the disruption cancels it";
  }
  if (pin.departure && (*pin.departure < freedom.window.earliest || *pin.departure > freedom.window.latest)) {
    return fmt::format("it can leave only from {} to {}", format_time(freedom.window.earliest),
                       format_time(freedom.window.latest));
  }
  if (pin.tail.valid() && freedom.tail.valid() && pin.tail != freedom.tail) {
    return "the crew problem's rotations give it to " + network.aircraft[freedom.tail].name;
  }
  const AircraftId tail = pin.tail.valid() ? pin.tail : freedom.tail;
  if (pin.departure && tail.valid() &&
      !RotationState::in_service(day, tail, *pin.departure, day.arrival(pin.flight, *pin.departure))) {
    return network.aircraft[tail].name + " is out of service then";
  }
  if (pin.crew.valid() && day.disruption().absent[pin.crew]) {
    return "that crew is absent";
  }
  if (const Time earliest = pin.departure.value_or(freedom.window.earliest);
      pin.crew.valid() && day.movement(pin.flight) == nullptr && !day.speed_may_change() &&
      day.crew_free_from(pin.crew, pin.flight, earliest, false) > pin.departure.value_or(freedom.window.latest)) {
    return "that crew is absent then";
  }
  if (pin.crew.valid() && tail.valid() && network.crews[pin.crew].family != network.aircraft[tail].family) {
    return "that crew is not qualified for " + network.aircraft[tail].name;
  }
  return "";
}

/// Names the other pins that want the same aircraft or crew.
std::string rivals(const Network& network, const std::vector<Pin>& pins, const Pin& pin) {
  std::vector<std::string> found;
  for (const Pin& other : pins) {
    if (other.flight != pin.flight &&
        ((pin.tail.valid() && other.tail == pin.tail) || (pin.crew.valid() && other.crew == pin.crew))) {
      found.push_back(describe(network, other));
    }
  }
  return found.empty() ? "" : fmt::format(", together with {}", fmt::join(found, " and "));
}

std::string conflict_message(const Network& network, const Faults& faults) {
  std::string message;
  for (const auto& [pin, reason] : faults) {
    message += fmt::format("{}{}: {}", message.empty() ? "" : "\n", describe(network, pin), reason);
  }
  return message;
}

}  // namespace

PinConflict::PinConflict(const Network& network, std::vector<Fault> faults)
    : std::runtime_error(conflict_message(network, faults)), faults_(std::move(faults)) {}

void require_possible_pins(const Day& day, const std::vector<Pin>& pins) {
  const Table<FlightId, Freedom> freedom = find_freedom(day);
  Faults faults;
  for (const Pin& pin : pins) {
    if (std::string reason = contradiction(day, pin, freedom[pin.flight]); !reason.empty()) {
      faults.push_back({pin, std::move(reason)});
    }
  }
  throw_if_any(day.network(), std::move(faults));
}

void require_mendable_pins(Problem problem, const Network& network, const Commitments& commitments, const Plan& first) {
  Faults faults;
  for (const std::optional<Pin>& pin : commitments.pins) {
    if (!pin || pin->holds(first.flights[pin->flight])) {
      continue;
    }
    const FlightPlan& flight = first.flights[pin->flight];
    if (!commitments.settled.empty() && commitments.settled[pin->flight]) {
      const Pin past{pin->flight, flight.departure, flight.tail, flight.crew};
      faults.push_back({*pin, flight.operated ? "it has left, as " + describe(network, past) : "its time has passed"});
    } else if (problem == Problem::crew && !pin->time_holds(flight)) {
      faults.push_back({*pin, fmt::format("the pins before it on {} keep it until {}",
                                          network.aircraft[flight.tail].name, format_time(flight.departure))});
    }
  }
  throw_if_any(network, std::move(faults));
}

void require_kept_pins(const Network& network, const std::vector<Pin>& pins, const Plan& best) {
  Faults faults;
  for (const Pin& pin : pins) {
    if (!pin.holds(best.flights[pin.flight])) {
      faults.push_back({pin, "the search found no plan that keeps it" + rivals(network, pins, pin)});
    }
  }
  throw_if_any(network, std::move(faults));
}

}  // namespace irops
