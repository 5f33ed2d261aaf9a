#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "instances/folders/layout.hpp"
#include "instances/folders/network_text.hpp"
#include "instances/folders/output_folder.hpp"
#include "instances/folders/rules_file.hpp"
#include "instances/tables/table_writer.hpp"
#include "instances/tables/text.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

/// The tables of one folder, each made when it is first asked for.
class FolderWriter {
 public:
  explicit FolderWriter(FolderKind kind) : kind_(kind) {}

  TableWriter& operator[](std::string_view file) {
    auto found = tables_.find(file);
    if (found == tables_.end()) {
      found = tables_.emplace(file, TableWriter(file_layout(kind_, file).columns)).first;
    }
    return found->second;
  }

  /// A table with only its first columns, where nothing needs those that it has gained.
  TableWriter& narrow(std::string_view file, std::size_t columns) {
    return tables_.try_emplace(file, std::span(file_layout(kind_, file).columns).first(columns)).first->second;
  }

  [[nodiscard]] FolderText text() const {
    FolderText files;
    for (const auto& [file, table] : tables_) {
      files.emplace(file, table.text());
    }
    return files;
  }

 private:
  FolderKind kind_;
  std::map<std::string_view, TableWriter> tables_;
};

TableWriter::List flight_list(const Network& network, const Legs& legs) {
  TableWriter::List list;
  for (const FlightId flight : legs) {
    list.text.append(list.text.empty() ? "" : " ").append(escape_formula(network.flights[flight].name));
  }
  return list;
}

TableWriter::List cabin_list(const std::vector<Cabin>& cabins) {
  TableWriter::List list;
  for (const Cabin cabin : cabins) {
    list.text.append(list.text.empty() ? "" : " ").append(cabin_name(cabin));
  }
  return list;
}

FolderText disruption_text(const Network& network, const Disruption& disruption) {
  FolderWriter folder(FolderKind::disruption);
  for (const FlightId id : network.flights.ids()) {
    const FlightDisruption& flight = disruption.flights[id];
    if (flight.delay != Minutes{0} || flight.earliest_departure) {
      folder["delays.csv"].row(network.flights[id].name, flight.delay, flight.earliest_departure);
    }
    if (flight.cancelled) {
      folder["cancellations.csv"].row(network.flights[id].name);
    }
  }
  for (const Capacity& capacity : disruption.capacities) {
    folder["capacities.csv"].row(network.airports[capacity.airport].name, capacity.from, capacity.to,
                                 capacity.departures, capacity.arrivals);
  }
  for (const Outage& outage : disruption.outages) {
    folder["aircraft_outages.csv"].row(network.aircraft[outage.tail].name, outage.from, outage.to);
  }
  for (const CrewId crew : network.crews.ids()) {
    if (disruption.absent[crew] && disruption.absences.empty()) {
      folder.narrow("crew_absences.csv", 1).row(network.crews[crew].name);
    } else if (disruption.absent[crew]) {
      folder["crew_absences.csv"].row(network.crews[crew].name, "", "");
    }
  }
  for (const auto& [crew, from, to] : disruption.absences) {
    folder["crew_absences.csv"].row(network.crews[crew].name, from > kDistantPast ? std::optional(from) : std::nullopt,
                                    to < kDistantFuture ? std::optional(to) : std::nullopt);
  }
  for (const Movement& movement : disruption.movements) {
    folder["movements.csv"].row(
        network.flights[movement.flight].name + std::string(movement.onward ? kOnwardSuffix : ""), movement.departed,
        movement.arrived, movement.landed_at.valid() ? network.airports[movement.landed_at].name : "");
  }
  for (const AircraftId tail : network.aircraft.ids()) {
    if (const std::optional<Legs>& legs = disruption.rotations[tail]) {
      folder["rotations.csv"].row(network.aircraft[tail].name, flight_list(network, *legs));
    }
  }
  return folder.text();
}

/// The files of a folder that already say what is to be written, as after `irops solve aircraft` in place.
std::set<std::string> unchanged_files(const std::filesystem::path& folder, const Network& network, FolderText files) {
  std::set<std::string> unchanged;
  try {
    FolderText old = disruption_text(network, read_disruption(folder, network));
    for (const FileLayout& layout : folder_layout(FolderKind::disruption)) {
      const std::string name(layout.name);
      if (old[name] == files[name]) {
        unchanged.insert(name);
      }
    }
  } catch (const InputError&) {
    return {};  // A new folder, or a disruption of another network.
  }
  return unchanged;
}

void add_crews(FolderWriter& tables, const Network& network) {
  constexpr std::size_t kUsualColumns = 9;
  const bool usual = network.positions.empty() && std::ranges::all_of(network.crews, [](const Crew& crew) {
                       return !crew.base.valid() && crew.deadheads.empty() && crew.recent == RecentWork{};
                     });
  const auto code = [&](AirportId airport) { return airport.valid() ? network.airports[airport].name : ""; };
  for (const Crew& crew : network.crews) {
    const auto add = [&](TableWriter& table, const auto&... more) {
      table.row(crew.name, network.families[crew.family], crew.kind == CrewKind::line ? "line" : "reserve",
                code(crew.start_airport), crew.available_from, code(crew.end_airport), crew.due_by, crew.max_duty,
                flight_list(network, crew.flights), more...);
    };
    const RecentWork& recent = crew.recent;
    if (usual) {
      add(tables.narrow("crews.csv", kUsualColumns));
    } else {
      add(tables["crews.csv"], network.positions.empty() ? "" : network.positions[crew.position].name, code(crew.base),
          flight_list(network, crew.deadheads), recent.duty_7_days, recent.duty_28_days, recent.block_28_days,
          recent.block_365_days, recent.long_rest_ended);
    }
  }
  for (const Position& position : network.positions) {
    const std::string_view part117 = position.part117.value_or(false) ? "yes" : "no";
    tables["positions.csv"].row(position.name, position.crew_cost_per_minute, position.briefing_minutes,
                                position.max_duty_legs, position.max_block_minutes, position.min_rest_minutes,
                                position.part117 ? part117 : "");
  }
}

void add_plan_flights(FolderWriter& tables, const Network& network, const Plan& plan) {
  constexpr std::size_t kUsualColumns = 6;
  const bool usual = !plan.now && plan.diversions.empty() && plan.added.empty();
  TableWriter& table = usual ? tables.narrow("flights.csv", kUsualColumns) : tables["flights.csv"];
  for (const FlightId id : network.flights.ids()) {
    const Flight& flight = network.flights[id];
    const FlightPlan& flown = plan.flights[id];
    const auto add = [&](const auto&... cells) {
      if (usual) {
        table.row(flight.name, cells...);
        return;
      }
      const bool elsewhere =
          flight.onward || flight.added || std::ranges::count(plan.diversions, id, &Diversion::flight) > 0;
      table.row(flight.name, cells..., elsewhere ? network.airports[flight.origin].name : "",
                elsewhere ? network.airports[flight.destination].name : "", plan.now);
    };
    if (flown.operated) {
      add("operated", flown.departure, flown.arrival, network.aircraft[flown.tail].name,
          flown.crew.valid() ? network.crews[flown.crew].name : "");
    } else {
      add("cancelled", "", "", "", "");
    }
  }
}

void add_plan_moves(FolderWriter& tables, const Network& network, const std::vector<Move>& moves) {
  const bool usual = std::ranges::all_of(moves, [](const Move& move) { return move.flown.empty(); });
  const bool has_cabins = std::ranges::any_of(moves, [](const Move& move) { return !move.cabins.empty(); });
  TableWriter& table = has_cabins ? tables["passengers.csv"] : tables.narrow("passengers.csv", usual ? 3 : 4);
  for (const Move& move : moves) {
    const std::string& name = network.itineraries[move.itinerary].name;
    if (has_cabins) {
      table.row(name, move.passengers, flight_list(network, move.flights), flight_list(network, move.flown),
                cabin_list(move.cabins));
    } else if (usual) {
      table.row(name, move.passengers, flight_list(network, move.flights));
    } else {
      table.row(name, move.passengers, flight_list(network, move.flights), flight_list(network, move.flown));
    }
  }
}

void add_aircraft(FolderWriter& tables, const Network& network) {
  constexpr std::size_t kUsualColumns = 10;
  const bool usual = std::ranges::none_of(network.aircraft, [](const Aircraft& each) {
    return each.range || each.turn || each.transit || each.business_seats + each.first_seats > 0 || each.surface;
  });
  TableWriter& table = usual ? tables.narrow("aircraft.csv", kUsualColumns) : tables["aircraft.csv"];
  for (const Aircraft& aircraft : network.aircraft) {
    const auto add = [&](const auto&... details) {
      table.row(aircraft.name, network.families[aircraft.family], network.types[aircraft.type], aircraft.seats,
                aircraft.hourly_cost, network.airports[aircraft.start_airport].name, aircraft.available_from,
                network.airports[aircraft.end_airport].name, aircraft.due_by, aircraft.maintenance ? "yes" : "no",
                details...);
    };
    if (usual) {
      add();
    } else {
      add(aircraft.range, aircraft.turn, aircraft.transit, aircraft.business_seats, aircraft.first_seats,
          aircraft.surface ? "yes" : "no");
    }
  }
}

void add_itineraries(FolderWriter& tables, const Network& network) {
  const bool usual = std::ranges::none_of(network.itineraries, [](const Itinerary& each) {
    return !each.cabins.empty() || each.fare > 0 || each.delay_cost_per_hour || !each.delay_scale.empty() ||
           each.stranded_cost || each.abandoned_cost || each.max_late;
  });
  TableWriter& table = usual ? tables.narrow("itineraries.csv", 3) : tables["itineraries.csv"];
  for (const Itinerary& each : network.itineraries) {
    if (usual) {
      table.row(each.name, each.passengers, flight_list(network, each.flights));
    } else {
      table.row(each.name, each.passengers, flight_list(network, each.flights), cabin_list(each.cabins), each.fare,
                each.delay_cost_per_hour, each.delay_scale, each.stranded_cost, each.abandoned_cost, each.max_late);
    }
  }
}

void add_detail_tables(FolderWriter& tables, const Network& network) {
  const auto code = [&](AirportId airport) { return airport.valid() ? network.airports[airport].name : ""; };
  const auto clock = [](Minutes time) {
    return fmt::format("{:02}:{:02}", (time % kDay).count() / 60, time.count() % 60);
  };
  for (const Maintenance& due : network.maintenance) {
    tables["maintenance.csv"].row(network.aircraft[due.tail].name, code(due.airport), due.from, due.to, due.flying);
  }
  for (const Restriction& barred : network.restrictions) {
    tables["restrictions.csv"].row(network.aircraft[barred.tail].name, code(barred.airport), code(barred.other_airport),
                                   barred.family.valid() ? network.families[barred.family] : "");
  }
  for (const ThroughFlight& through : network.through_flights) {
    tables["through_flights.csv"].row(network.flights[through.first].name, network.flights[through.second].name);
  }
  for (const WantedPosition& want : network.end_positions) {
    const auto seats = [&](int Layout::*part) {
      return want.layout ? std::optional(*want.layout.*part) : std::nullopt;
    };
    tables["end_positions.csv"].row(code(want.airport), want.aircraft, network.families[want.family],
                                    want.type.valid() ? network.types[want.type] : "", seats(&Layout::seats),
                                    seats(&Layout::business), seats(&Layout::first));
  }
  for (const Route& route : network.routes) {
    tables["block_times.csv"].row(code(route.origin), code(route.destination), route.block, route.haul);
  }
  for (const DailyCapacity& daily : network.daily_capacities) {
    tables["daily_capacities.csv"].row(code(daily.airport), clock(daily.from), clock(daily.to), daily.departures,
                                       daily.arrivals);
  }
  for (const Slot& slot : network.slots) {
    tables["slots.csv"].row(network.flights[slot.flight].name, slot.from, slot.to);
  }
  if (network.window) {
    tables["window.csv"].row(network.window->from, network.window->to);
  }
  for (const DelayStep& step : network.delay_steps) {
    tables["delay_steps.csv"].row(step.over, step.cost, step.scale);
  }
  for (const Downgrade& step : network.downgrades) {
    tables["downgrades.csv"].row(cabin_name(step.booked), cabin_name(step.flown), step.cost, step.haul);
  }
}

}  // namespace

FolderText network_text(const Network& network) {
  FolderWriter tables(FolderKind::network);
  const auto code = [&](AirportId airport) -> const std::string& { return network.airports[airport].name; };
  TableWriter& airports = tables["airports.csv"];
  for (const Airport& airport : network.airports) {
    airports.row(airport.name, airport.time_zone, airport.turn, airport.latitude, airport.longitude);
  }
  TableWriter& flights = tables["flights.csv"];
  for (const Flight& flight : network.flights) {
    flights.row(flight.name, code(flight.origin), code(flight.destination), flight.departure, flight.arrival,
                network.aircraft[flight.tail].name);
  }
  add_aircraft(tables, network);
  add_crews(tables, network);
  add_itineraries(tables, network);
  add_detail_tables(tables, network);
  for (const Alternate& listed : network.alternates) {
    tables["alternates.csv"].row(code(listed.airport), code(listed.alternate), listed.block);
  }
  FolderText files = tables.text();
  files["rules.toml"] = format_rules(network.rules);
  return files;
}

void write_network(const std::filesystem::path& folder, const Network& network, const std::vector<std::string>& notes) {
  FolderText files = network_text(network);
  std::string& rules = files["rules.toml"];
  for (const std::string& note : notes) {
    rules += "# " + note + "\n";
  }
  write_folder(folder, FolderKind::network, files);
}

void write_disruption(const std::filesystem::path& folder, const Network& network, const Disruption& disruption) {
  const FolderText files = disruption_text(network, disruption);
  write_folder(folder, FolderKind::disruption, files, unchanged_files(folder, network, files));
}

void write_plan(const std::filesystem::path& folder, const Network& network, const Plan& plan,
                const std::string& summary, const std::optional<std::vector<Action>>& actions,
                const std::string& decisions) {
  FolderWriter tables(FolderKind::plan);
  const FlownNetwork flown(network, plan);
  add_plan_flights(tables, flown.network(), plan);
  TableWriter& duties = tables["duties.csv"];
  for (const CrewId crew : plan.duties.ids()) {
    if (!plan.duties[crew].empty()) {
      duties.row(network.crews[crew].name, flight_list(flown.network(), plan.duties[crew]));
    }
  }
  add_plan_moves(tables, flown.network(), plan.moves);
  if (actions) {
    TableWriter& table = tables["actions.csv"];
    for (const Action& action : *actions) {
      const bool explained = action.decision > 0;
      const std::string_view forced = action.forced ? "yes" : "no";
      table.row(action.due, action_name(action.kind), action.subject, action.from, action.to,
                explained ? std::optional(action.decision) : std::nullopt, explained ? forced : "", action.cause);
    }
  }
  FolderText files = tables.text();
  files["summary.json"] = summary;
  if (!decisions.empty()) {
    files["decisions.json"] = decisions;
  }
  write_folder(folder, FolderKind::plan, files);
}

}  // namespace irops
