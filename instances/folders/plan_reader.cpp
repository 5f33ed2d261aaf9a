#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "instances/actions.hpp"
#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "instances/folders/details_reader.hpp"
#include "instances/folders/input_folder.hpp"
#include "instances/folders/names.hpp"

namespace irops {
namespace {

/// The flights that a plan has land elsewhere, as yet without their times.
std::vector<Diversion> diversions_in(const InputFolder& folder, const Network& network) {
  const NameIndex<AirportId> airports("", network.airports);
  std::map<std::string, Diversion, std::less<>> landings;
  folder.look_ahead("flights.csv", [&](const TableReader& row) {
    if (const AirportId airport = airports.find(unescape_formula(row.text("destination")));
        airport.valid() && fold(row.text("status")) == "operated") {
      landings.emplace(unescape_formula(row.text("flight")), Diversion{.airport = airport});
    }
  });
  return landings.empty() ? std::vector<Diversion>{} : list_diversions(network, landings);
}

/// The rows that give a route to a flight which the network lacks, as yet without their times.
std::vector<Flight> added_in(const InputFolder& folder, const Network& network,
                             const std::vector<Diversion>& diversions) {
  std::vector<Flight> added;
  if (!network.rules.ferries && !network.rules.extra_flights) {
    return added;
  }
  const FlownNetwork split(network, diversions);
  NetworkNames names(split.network());
  folder.look_ahead("flights.csv", [&](const TableReader& row) {
    Flight flight{.name = std::string(unescape_formula(row.text("flight"))),
                  .origin = names.airports.find(unescape_formula(row.text("origin"))),
                  .destination = names.airports.find(unescape_formula(row.text("destination"))),
                  .tail = names.tails.find(unescape_formula(row.text("tail"))),
                  .added = true};
    if (flight.origin.valid() && flight.destination.valid() && flight.tail.valid() &&
        fold(row.text("status")) == "operated" && !flight.name.empty() && names.flights.add(flight.name, FlightId(0))) {
      added.push_back(std::move(flight));
    }
  });
  return added;
}

Plan outline_of_plan(const InputFolder& folder, const Network& network) {
  Plan plan{.diversions = diversions_in(folder, network)};
  plan.added = added_in(folder, network, plan.diversions);
  return plan;
}

/// "F1, F2, F3 and 4 more"
std::string first_few(const std::vector<std::string>& names) {
  constexpr std::size_t kMostNamed = 3;
  std::string text;
  for (std::size_t each = 0; each < std::min(kMostNamed, names.size()); ++each) {
    text += (each == 0 ? "" : ", ") + quote(names[each]);
  }
  return names.size() > kMostNamed ? fmt::format("{} and {} more", text, names.size() - kMostNamed) : text;
}

/// A plan that names what the network lacks can be read, and is illegal: see Plan::mismatches.
class PlanReader {
 public:
  /// With `adapts`, flights may have been added to the network or taken out since.
  PlanReader(const std::filesystem::path& folder, const Network& network, Diagnostics& diagnostics, bool adapts)
      : folder_(folder, FolderKind::plan, diagnostics),
        diagnostics_(diagnostics),
        adapts_(adapts),
        plan_(outline_of_plan(folder_, network)),
        flown_(network, plan_),
        network_(flown_.network()),
        names_(network_) {}

  Plan read() && {
    read_flights();
    if (!network_.crews.empty()) {
      read_duties();
    }
    read_moves();
    adapt();
    for (Diversion& diversion : plan_.diversions) {
      diversion.departed = plan_.flights[diversion.flight].departure;
      diversion.landed = plan_.flights[diversion.flight].arrival;
    }
    for (std::size_t each = 0; each < plan_.added.size(); ++each) {
      const FlightPlan& flown = plan_.flights[FlightId(plan_.flights.size() - plan_.added.size() + each)];
      plan_.added[each].departure = flown.departure;
      plan_.added[each].arrival = flown.arrival;
    }
    return std::move(plan_);
  }

 private:
  void mismatch(const TableReader& row, const std::string& fault) {
    plan_.mismatches.push_back(fmt::format("{}:{}: {}", row.file().filename().string(), row.line(), fault));
  }

  template <typename Key>
  Key find(const TableReader& row, const NameIndex<Key>& index, std::string_view noun, std::string_view text) {
    const Key id = index.find(unescape_formula(text));
    if (!id.valid()) {
      mismatch(row, fmt::format("the network has no {} {}", noun, quote(text)));
    }
    return id;
  }

  [[nodiscard]] bool was_removed(std::string_view flight) const {
    return std::ranges::binary_search(removed_, unescape_formula(flight), std::less<>());
  }

  [[nodiscard]] bool has_removed_flight(const TableReader& row, std::string_view column) const {
    for (std::string_view rest = row.text(column); !rest.empty();) {
      if (was_removed(take_word(rest))) {
        return true;
      }
    }
    return false;
  }

  Legs legs(const TableReader& row, std::string_view column) {
    Legs found;
    for (std::string_view rest = row.text(column); !rest.empty();) {
      const std::string_view name = take_word(rest);
      if (const FlightId flight = was_removed(name) ? FlightId{} : find(row, names_.flights, "flight", name);
          flight.valid()) {
        found.push_back(flight);
      }
    }
    return found;
  }

  FlightPlan operated_flight(TableReader& row, const Flight& flight) {
    FlightPlan flown;
    flown.operated = true;
    flown.departure = names_.clocks.read(row, "departure", flight.origin);
    const Date day = row.timestamp("departure").value_or(Timestamp()).date;
    flown.arrival = names_.clocks.read(row, "arrival", flight.destination, {day, flown.departure});
    flown.tail = find(row, names_.tails, "tail", row.text("tail"));
    check_route(row, flight);
    if (network_.crews.empty()) {
      return flown;
    }
    if (!row.has("crew")) {
      throw InputError(row.file(), 0, "has no column \"crew\"", "add it, blank for a call-out");
    }
    if (!row.blank("crew")) {
      flown.crew = find(row, names_.crews, "crew", row.text("crew"));
    }
    return flown;
  }

  void check_route(const TableReader& row, const Flight& flight) {
    if (!row.blank("destination")) {
      find(row, names_.airports, "airport", row.text("destination"));
    }
    if (!row.blank("origin") && names_.airports.find(unescape_formula(row.text("origin"))) != flight.origin) {
      mismatch(row, fmt::format("{} does not leave from {}", flight.name, quote(row.text("origin"))));
    }
  }

  void read_as_of(TableReader& row) {
    const Time now = row.time("as_of", std::nullopt, "add one, such as Z");
    if (plan_.now.value_or(now) != now) {
      row.reject("as_of", "differs from the rows above", "give one time for the whole plan");
    }
    plan_.now = now;
  }

  void read_flights() {
    plan_.flights = Table<FlightId, FlightPlan>(network_.flights.size());
    FirstLines<FlightId> lines(network_.flights.size());
    folder_.read("flights.csv", [&](TableReader& row) {
      if (const std::string_view name = unescape_formula(row.text("flight"));
          adapts_ && !name.empty() && !names_.flights.find(name).valid()) {
        removed_.emplace_back(name);
        return;
      }
      const FlightId flight = find(row, names_.flights, "flight", row.text("flight"));
      if (!lines.claim(row, "flight", flight)) {
        return;
      }
      if (!row.missing("as_of")) {
        read_as_of(row);
      }
      const std::string status = fold(row.text("status"));
      if (status == "operated") {
        plan_.flights[flight] = operated_flight(row, network_.flights[flight]);
      } else if (status != "cancelled" && status != "canceled") {
        mismatch(row, fmt::format("status {} is neither operated nor cancelled", quote(row.text("status"))));
      }
    });
    std::ranges::sort(removed_);
    for (const FlightId flight : network_.flights.ids()) {
      if (lines[flight] == 0 && adapts_) {
        added_.push_back(flight);
      } else if (lines[flight] == 0) {
        plan_.mismatches.push_back(fmt::format("flights.csv does not list {}", network_.flights[flight].name));
      }
    }
  }

  void read_duties() {
    plan_.duties = Table<CrewId, Legs>(network_.crews.size());
    FirstLines<CrewId> lines(network_.crews.size());
    folder_.read("duties.csv", [&](TableReader& row) {
      if (has_removed_flight(row, "flights") && !names_.crews.find(unescape_formula(row.text("crew"))).valid()) {
        return;  // It went with its flights.
      }
      if (const CrewId crew = find(row, names_.crews, "crew", row.text("crew")); lines.claim(row, "crew", crew)) {
        plan_.duties[crew] = legs(row, "flights");
      }
    });
  }

  void read_moves() {
    const NameIndex<ItineraryId> itineraries("the network's itineraries.csv", network_.itineraries);
    folder_.read("passengers.csv", [&](TableReader& row) {
      // Itineraries go with their flights, and those who were rebooked on one need a new trip.
      if (!removed_.empty() && (!itineraries.find(unescape_formula(row.text("itinerary"))).valid() ||
                                has_removed_flight(row, "flights") || has_removed_flight(row, "flown"))) {
        return;
      }
      Move& move = plan_.moves.emplace_back(Move{itineraries.read(row, "itinerary"),
                                                 row.integer("passengers", -kMaxCount, kMaxCount), legs(row, "flights"),
                                                 legs(row, "flown")});
      move.cabins = read_cabins(row, move.flights.size());
      if (!move.flights.empty() && !move.flown.empty()) {
        mismatch(row, "flown is only for stranded passengers, and a trip lists all its flights");
      }
    });
  }

  void add_to_planned_duties(FlightId flight) {
    for (const CrewId crew : network_.crews.ids()) {
      if (std::ranges::count(network_.crews[crew].flights, flight) > 0) {
        Legs& duty = plan_.duties[crew];
        const auto later = std::ranges::find_if(
            duty, [&](FlightId each) { return network_.flights[each].departure > network_.flights[flight].departure; });
        if (std::ranges::count(duty, flight) == 0) {
          duty.insert(later, flight);
        }
      }
    }
  }

  void adapt() {
    if (added_.empty() && removed_.empty()) {
      return;
    }
    const std::size_t shared = network_.flights.size() - added_.size();
    if (shared == 0 || (shared < added_.size() && shared < removed_.size())) {
      plan_.mismatches.push_back(
          fmt::format("flights.csv lists only {} of the network's {} flights", shared, network_.flights.size()));
      return;
    }
    const Plan schedule = schedule_as_plan(network_);
    std::vector<std::string> names;
    for (const FlightId flight : added_) {
      plan_.flights[flight] = schedule.flights[flight];
      add_to_planned_duties(flight);
      names.push_back(network_.flights[flight].name);
    }
    const std::filesystem::path file = folder_.places() / "flights.csv";
    if (!names.empty()) {
      diagnostics_.warning({file, 0,
                            fmt::format("does not list {}, which it is taken to fly as scheduled", first_few(names)),
                            "that is right for flights that were added to the network"});
    }
    if (!removed_.empty()) {
      diagnostics_.warning({file, 0,
                            fmt::format("lists {}, which the network lacks, and is read without", first_few(removed_)),
                            "that is right for flights that were taken out"});
    }
  }

  InputFolder folder_;
  Diagnostics& diagnostics_;
  bool adapts_;
  Plan plan_;
  FlownNetwork flown_;
  const Network& network_;
  NetworkNames names_;
  Legs added_;
  std::vector<std::string> removed_;  ///< Sorted, once the flights have been read.
};

}  // namespace

Plan read_plan(const std::filesystem::path& folder, const Network& network, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  return PlanReader(folder, network, diagnostics, false).read();
}

Plan read_start(const std::filesystem::path& folder, const Network& network, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  return PlanReader(folder, network, diagnostics, true).read();
}

std::string read_summary(const std::filesystem::path& folder) {
  constexpr std::uintmax_t kMostSummaryBytes = 1'000'000;  // Ours have a few thousand.
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(folder / "summary.json", error);
  std::string text(error || size > kMostSummaryBytes ? 0 : size, ' ');
  if (!text.empty()) {
    std::ifstream(folder / "summary.json", std::ios::binary).read(text.data(), std::ssize(text));
  }
  return text;
}

}  // namespace irops
