#include "instances/actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "instances/added_flights.hpp"
#include "instances/diversions.hpp"
#include "instances/positions.hpp"
#include "instances/time_zone.hpp"
#include "instances/way_home.hpp"

namespace irops {
namespace {

/// One itinerary's passengers by trip. No legs stands for the stranded.
using Trips = std::map<Legs, int>;

class ActionLister {
 public:
  /// Both plans are numbered as the network is.
  ActionLister(const Network& network, Plan before, const Plan& after)
      : network_(network), before_(std::move(before)), after_(after) {}

  std::vector<Action> list() && {
    FlightId onward(after_.first_onward());
    for (const Diversion& diversion : after_.diversions) {
      add_diversion(diversion, std::exchange(onward, FlightId(onward.index() + 1)));
    }
    for (const PositionId position : positions_of(network_)) {
      former_operators_.add(operators_of(network_, before_, position));
      operators_.add(operators_of(network_, after_, position));
    }
    for (const FlightId flight : network_.flights.ids()) {
      add_flight(flight);
    }
    for (const CrewId crew : network_.crews.ids()) {
      add_duty(crew);
    }
    add_ways_home();
    add_moves();
    std::ranges::stable_sort(actions_, {}, &Action::due);
    return std::move(actions_);
  }

 private:
  [[nodiscard]] Time due(FlightId flight) const {
    Time first = kDistantFuture;
    for (const Plan* plan : {&before_, &after_}) {
      first = plan->flights[flight].operated ? std::min(first, plan->flights[flight].departure) : first;
    }
    return first == kDistantFuture ? network_.flights[flight].departure : first;
  }

  [[nodiscard]] std::string names(const Legs& legs) const {
    std::string text;
    for (const FlightId flight : legs) {
      text += (text.empty() ? "" : " ") + network_.flights[flight].name;
    }
    return text;
  }

  /// One action says where the flight lands and how it goes on, if the earlier plan does not have that yet.
  void add_diversion(const Diversion& diversion, FlightId onward) {
    FlightPlan& was = before_.flights[onward];
    if (!was.operated || was.arrival != was.departure) {
      return;
    }
    const FlightPlan& next = after_.flights[onward];
    const std::string then = next.operated ? fmt::format("then {} at {} on {}", network_.flights[onward].name,
                                                         format_time(next.departure), network_.aircraft[next.tail].name)
                                           : "and no further";
    actions_.push_back(
        {after_.now.value_or(diversion.landed), ActionKind::divert, network_.flights[diversion.flight].name,
         network_.airports[network_.flights[onward].destination].name,
         fmt::format("{} at {}, {}", network_.airports[diversion.airport].name, format_time(diversion.landed), then),
         diversion.flight});
    was = {next.operated, next.departure, next.arrival, next.tail, was.crew};
  }

  void add_flight(FlightId flight) {
    const FlightPlan& was = before_.flights[flight];
    const FlightPlan& now = after_.flights[flight];
    if (now.operated && now.departure <= after_.now.value_or(kDistantPast)) {
      return;  // Nothing can be done about it.
    }
    const auto add = [&](ActionKind kind, std::string from, std::string to) {
      actions_.push_back({due(flight), kind, network_.flights[flight].name, std::move(from), std::move(to), flight});
    };
    const auto tail = [&](const FlightPlan& plan) { return network_.aircraft[plan.tail].name; };
    if (!now.operated) {
      if (was.operated) {
        add(ActionKind::cancel, format_time(was.departure), "");
      }
      return;
    }
    if (const Flight& own = network_.flights[flight]; !was.operated && own.added) {
      add(ActionKind::add_flight, "",
          fmt::format("{} {} {} {}", network_.airports[own.origin].name, network_.airports[own.destination].name,
                      format_time(now.departure), tail(now)));
    } else if (!was.operated) {
      add(ActionKind::restore, "", format_time(now.departure) + " " + tail(now));
    }
    if (was.operated && was.departure != now.departure) {
      add(ActionKind::retime, format_time(was.departure), format_time(now.departure));
    }
    if (was.operated && was.tail != now.tail) {
      add(ActionKind::swap_aircraft, tail(was), tail(now));
    }
    for (const PositionId position : operators_.ids()) {
      const CrewId had = former_operators_[position][flight];
      if (!network_.crews.empty() && !network_.aircraft[now.tail].surface && !operators_[position][flight].valid() &&
          (had.valid() || !was.operated)) {
        add(ActionKind::call_out, had.valid() ? network_.crews[had].name : "",
            network_.positions.empty() ? "" : network_.positions[position].name);
      }
    }
  }

  void add_duty(CrewId crew) {
    const Legs& was = before_.duties[crew];
    const Legs& now = after_.duties[crew];
    const auto [old_leg, new_leg] = std::ranges::mismatch(was, now);
    const Time first = std::min(old_leg == was.end() ? kDistantFuture : due(*old_leg),
                                new_leg == now.end() ? kDistantFuture : due(*new_leg));
    if (was != now) {
      actions_.push_back({first, ActionKind::change_duty, network_.crews[crew].name, names(was), names(now), {}, crew});
    }
  }

  /// A crew with no duty may be absent, and is left where it is.
  void add_ways_home() {
    const WaysHome before(network_, before_);
    const WaysHome after(network_, after_);
    for (const CrewId crew : network_.crews.ids()) {
      if (const Legs way = after_.duties[crew].empty() ? Legs{} : after.of(crew);
          !way.empty() && way != before.of(crew)) {
        actions_.push_back({after_.flights[way.front()].departure,
                            ActionKind::send_home,
                            network_.crews[crew].name,
                            network_.airports[after.end_of(crew)].name,
                            names(way),
                            {},
                            crew});
      }
    }
  }

  [[nodiscard]] std::string trips_text(const Trips& trips) const {
    std::string text;
    for (const auto& [legs, passengers] : trips) {
      text +=
          fmt::format("{}{} {}", text.empty() ? "" : "; ", passengers, legs.empty() ? "stranded" : "on " + names(legs));
    }
    return text;
  }

  void add_moves() {
    std::map<ItineraryId, std::array<Trips, 2>> moved;
    for (const Move& move : before_.moves) {
      moved[move.itinerary][0][move.flights] += move.passengers;
    }
    for (const Move& move : after_.moves) {
      moved[move.itinerary][1][move.flights] += move.passengers;
    }
    for (auto& [id, sides] : moved) {
      const Itinerary& itinerary = network_.itineraries[id];
      Time first = kDistantFuture;
      for (Trips& trips : sides) {
        int staying = itinerary.passengers;
        for (const auto& [legs, passengers] : trips) {
          staying -= passengers;
          first = std::min(first, due((legs.empty() ? itinerary.flights : legs).front()));
        }
        if (staying > 0) {
          trips[itinerary.flights] += staying;
          first = std::min(first, due(itinerary.flights.front()));
        }
      }
      if (sides[0] != sides[1]) {
        actions_.push_back({first,
                            ActionKind::move_passengers,
                            itinerary.name,
                            trips_text(sides[0]),
                            trips_text(sides[1]),
                            {},
                            {},
                            id});
      }
    }
  }

  const Network& network_;
  Plan before_;
  const Plan& after_;
  Table<PositionId, Table<FlightId, CrewId>> former_operators_;
  Table<PositionId, Table<FlightId, CrewId>> operators_;
  std::vector<Action> actions_;
};

}  // namespace

std::string_view action_name(ActionKind kind) {
  constexpr std::array<std::string_view, 11> kNames{"cancel",   "restore",     "retime",          "swap aircraft",
                                                    "call out", "change duty", "move passengers", "hold in the air",
                                                    "divert",   "send home",   "add flight"};
  return kNames[static_cast<std::size_t>(kind)];
}

Plan schedule_as_plan(const Network& network) {
  Plan plan;
  for (const Flight& flight : network.flights) {
    plan.flights.add({!flight.added, flight.departure, flight.arrival, flight.tail, {}});
    if (flight.added) {
      plan.added.push_back(flight);
    }
  }
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    plan.duties.add(crew.flights);
    for (const FlightId leg : crew.flights) {
      FlightPlan& flight = plan.flights[leg];
      if (!flight.crew.valid() && crew.position == kFirstPosition && !crew.only_rides(leg) &&
          network.aircraft[flight.tail].family == crew.family) {
        flight.crew = id;
      }
    }
  }
  return plan;
}

std::vector<Action> list_actions(const Network& network, const Plan& before, const Plan& after) {
  const Plan both = with_added(after, added_by_either(after, before));
  const FlownNetwork flown(network, both);
  std::vector<Action> actions =
      ActionLister(flown.network(), with_added(with_diversions(network, before, after.diversions), both.added), both)
          .list();
  for (Action& action : actions) {  // An added flight that is called off is no longer one of the plan's.
    action.flight = action.flight.index() < std::ssize(after.flights) ? action.flight : FlightId{};
  }
  return actions;
}

}  // namespace irops
