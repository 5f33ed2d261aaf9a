#include "cli/output/plan_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/output/wording.hpp"
#include "instances/diversions.hpp"
#include "instances/positions.hpp"

namespace irops::cli {
namespace {

/// Airlines count a flight as delayed from this late an arrival.
constexpr Minutes kReportedDelay{15};

template <typename Number>
std::string heading(const std::string& label, Number value) {
  return fmt::format("{:<34}{:>14}\n", label, grouped(static_cast<double>(value)));
}

template <typename Number>
std::string line(const std::string& label, Number value) {
  return heading("  " + label, value);
}

std::string flight_lines(const Network& network, const Plan& plan) {
  int cancelled = 0;
  int delayed = 0;
  int swapped = 0;
  double delay_hours = 0;
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flown = plan.flights[id];
    if (!flown.operated) {
      ++cancelled;
      continue;
    }
    // A diverted flight is as late as its onward leg.
    const bool diverted = std::ranges::count(plan.diversions, id, &Diversion::flight) > 0;
    const Minutes delay = diverted ? Minutes{0} : std::max(Minutes{0}, flown.arrival - network.flights[id].arrival);
    delayed += delay >= kReportedDelay ? 1 : 0;
    delay_hours += in_hours(delay);
    swapped += flown.tail != network.flights[id].tail ? 1 : 0;
  }
  return heading("Flights", plan.first_onward()) + line("cancelled", cancelled) +
         (plan.added.empty() ? "" : line("added", plan.added.size())) +
         (plan.diversions.empty() ? "" : line("diverted", plan.diversions.size())) +
         line(fmt::format("delayed {} minutes or more", kReportedDelay.count()), delayed) +
         line("hours of arrival delay", delay_hours) + line("on another aircraft", swapped);
}

std::string crew_lines(const Network& network, const Disruption& disruption, const Plan& plan) {
  if (network.crews.empty()) {
    return "";
  }
  int absent = 0;
  int changed = 0;
  int reserves = 0;
  int deadheads = 0;
  for (const CrewId id : network.crews.ids()) {
    const Legs& duty = plan.duties[id];
    if (disruption.absent[id] || std::ranges::count(disruption.absences, id, &Absence::crew) > 0) {
      ++absent;
    } else if (network.crews[id].kind == CrewKind::reserve) {
      reserves += duty.empty() ? 0 : 1;
    } else {
      changed += duty != network.crews[id].flights ? 1 : 0;
    }
    deadheads += static_cast<int>(duty.size());
  }
  int callouts = 0;
  for (const PositionId position : positions_of(network)) {
    const Table<FlightId, CrewId> operators = operators_of(network, plan, position);
    for (const FlightId flight : plan.flights.ids()) {
      deadheads -= operators[flight].valid() ? 1 : 0;
      callouts += plan.flights[flight].operated && !operators[flight].valid() &&
                          !network.aircraft[plan.flights[flight].tail].surface
                      ? 1
                      : 0;
    }
  }
  return heading("Crews", network.crews.size()) + line("absent", absent) + line("changed", changed) +
         line("reserves used", reserves) + line("call-outs", callouts) + line("deadheads", deadheads);
}

/// The crew problem rebooks nobody, so it can only say whose trip fails.
std::string broken_trip_lines(const Network& network, const Plan& plan) {
  const auto is_cancelled = [&](FlightId flight) { return !plan.flights[flight].operated; };
  const auto is_missed = [&](FlightId first, FlightId second) {
    return plan.flights[second].departure < plan.flights[first].arrival + network.rules.passenger_connection_minutes;
  };
  double cancelled = 0;
  double missed = 0;
  for (const Itinerary& itinerary : network.itineraries) {
    const Legs& legs = itinerary.flights;
    if (std::any_of(legs.begin(), legs.end(), is_cancelled)) {
      cancelled += itinerary.passengers;
    } else if (std::adjacent_find(legs.begin(), legs.end(), is_missed) != legs.end()) {
      missed += itinerary.passengers;
    }
  }
  return line("on a cancelled flight", cancelled) + line("missing a connection", missed);
}

std::string move_lines(const Plan& plan) {
  double rebooked = 0;
  double stranded = 0;
  for (const Move& move : plan.moves) {
    (move.flights.empty() ? stranded : rebooked) += move.passengers;
  }
  return line("rebooked", rebooked) + line("stranded", stranded);
}

std::string passenger_lines(Problem problem, const Network& network, const Plan& plan) {
  double booked = 0;
  for (const Itinerary& itinerary : network.itineraries) {
    booked += itinerary.passengers;
  }
  return heading("Passengers", booked) +
         (problem == Problem::crew ? broken_trip_lines(network, plan) : move_lines(plan));
}

std::string cost_lines(const Verdict& verdict) {
  std::vector<std::pair<std::string, double>> parts(verdict.parts.begin(), verdict.parts.end());
  std::stable_sort(parts.begin(), parts.end(),
                   [](const auto& left, const auto& right) { return left.second > right.second; });
  std::string lines = heading("Cost ($)", verdict.cost);
  for (auto& [part, cost] : parts) {
    std::replace(part.begin(), part.end(), '_', ' ');
    lines += line(part, cost);
  }
  return lines;
}

}  // namespace

std::string plan_table(Problem problem, const Network& network, const Disruption& disruption, const Plan& plan,
                       const Verdict& verdict) {
  const FlownNetwork flown(network, plan);
  return flight_lines(flown.network(), plan) + crew_lines(flown.network(), disruption, plan) +
         passenger_lines(problem, flown.network(), plan) + cost_lines(verdict);
}

std::string rotation_table(const Network& network, const Disruption& before, const Disruption& after) {
  const auto count_grounded = [](const Disruption& disruption) {
    return std::count_if(disruption.flights.begin(), disruption.flights.end(),
                         [](const FlightDisruption& flight) { return flight.cancelled; });
  };
  const Table<AircraftId, Legs> planned = planned_rotations(network);
  const Table<AircraftId, Legs> rotations = given_rotations(network, after);
  int changed = 0;
  int swapped = 0;
  for (const AircraftId tail : rotations.ids()) {
    changed += rotations[tail] != planned[tail] ? 1 : 0;
    for (const FlightId flight : rotations[tail]) {
      swapped += network.flights[flight].tail != tail ? 1 : 0;
    }
  }
  return heading("Flights", network.flights.size()) + line("already cancelled", count_grounded(before)) +
         line("newly cancelled", count_grounded(after) - count_grounded(before)) +
         line("on another aircraft", swapped) + heading("Aircraft", network.aircraft.size()) +
         line("with a changed rotation", changed);
}

std::string action_table(const std::vector<Action>& actions) {
  std::map<ActionKind, int> counts;
  for (const Action& action : actions) {
    ++counts[action.kind];
  }
  std::string lines = heading("Actions, in actions.csv", actions.size());
  for (const auto& [kind, count] : counts) {
    lines += line(std::string(action_name(kind)), count);
  }
  return lines;
}

std::string past_violation_list(const Verdict& verdict, std::size_t most) {
  const std::vector<Violation>& all = verdict.past_violations;
  std::string lines = all.empty() ? "" : "Flights that have left break these rules, which no plan can mend:\n";
  for (std::size_t each = 0; each < std::min(most, all.size()); ++each) {
    lines += fmt::format("  {}: {}\n", all[each].rule, all[each].message);
  }
  return lines + (all.size() > most ? fmt::format("  and {} more, which irops check lists\n", all.size() - most) : "");
}

std::string violation_list(const Verdict& verdict) {
  std::string lines;
  for (const Violation& violation : verdict.violations) {
    lines += fmt::format("{}: {}\n", violation.rule, violation.message);
  }
  return lines;
}

}  // namespace irops::cli
