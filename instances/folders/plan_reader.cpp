#include <fmt/core.h>

#include <fstream>
#include <utility>

#include "instances/files.hpp"
#include "instances/folders/input_folder.hpp"
#include "instances/folders/names.hpp"

namespace irops {
namespace {

/// A plan that names what the network lacks can be read, and is illegal: see Plan::mismatches.
class PlanReader {
 public:
  PlanReader(const std::filesystem::path& folder, const Network& network, Diagnostics& diagnostics)
      : folder_(folder, FolderKind::plan, diagnostics),
        network_(network),
        flights_("the network's flights.csv", network.flights),
        tails_("the network's aircraft.csv", network.aircraft),
        crews_("the network's crews.csv", network.crews),
        clocks_(network.airports) {}

  Plan read() && {
    read_flights();
    if (!network_.crews.empty()) {
      read_duties();
    }
    read_moves();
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

  Legs legs(const TableReader& row) {
    Legs found;
    for (std::string_view rest = row.text("flights"); !rest.empty();) {
      if (const FlightId flight = find(row, flights_, "flight", take_word(rest)); flight.valid()) {
        found.push_back(flight);
      }
    }
    return found;
  }

  FlightPlan operated_flight(TableReader& row, const Flight& flight) {
    FlightPlan flown;
    flown.operated = true;
    flown.departure = clocks_.read(row, "departure", flight.origin);
    const Date day = row.timestamp("departure").value_or(Timestamp()).date;
    flown.arrival = clocks_.read(row, "arrival", flight.destination, {day, flown.departure});
    flown.tail = find(row, tails_, "tail", row.text("tail"));
    if (network_.crews.empty()) {
      return flown;
    }
    if (!row.has("crew")) {
      throw InputError(row.file(), 0, "has no column \"crew\"", "add it, blank for a call-out");
    }
    if (!row.blank("crew")) {
      flown.crew = find(row, crews_, "crew", row.text("crew"));
    }
    return flown;
  }

  void read_flights() {
    plan_.flights = Table<FlightId, FlightPlan>(network_.flights.size());
    FirstLines<FlightId> lines(network_.flights.size());
    folder_.read("flights.csv", [&](TableReader& row) {
      const FlightId flight = find(row, flights_, "flight", row.text("flight"));
      if (!lines.claim(row, "flight", flight)) {
        return;
      }
      const std::string status = fold(row.text("status"));
      if (status == "operated") {
        plan_.flights[flight] = operated_flight(row, network_.flights[flight]);
      } else if (status != "cancelled" && status != "canceled") {
        mismatch(row, fmt::format("status {} is neither operated nor cancelled", quote(row.text("status"))));
      }
    });
    for (const FlightId flight : network_.flights.ids()) {
      if (lines[flight] == 0) {
        plan_.mismatches.push_back(fmt::format("flights.csv does not list {}", network_.flights[flight].name));
      }
    }
  }

  void read_duties() {
    plan_.duties = Table<CrewId, Legs>(network_.crews.size());
    FirstLines<CrewId> lines(network_.crews.size());
    folder_.read("duties.csv", [&](TableReader& row) {
      if (const CrewId crew = find(row, crews_, "crew", row.text("crew")); lines.claim(row, "crew", crew)) {
        plan_.duties[crew] = legs(row);
      }
    });
  }

  void read_moves() {
    const NameIndex<ItineraryId> itineraries("the network's itineraries.csv", network_.itineraries);
    folder_.read("passengers.csv", [&](TableReader& row) {
      plan_.moves.push_back(
          {itineraries.read(row, "itinerary"), row.integer("passengers", -kMaxCount, kMaxCount), legs(row)});
    });
  }

  InputFolder folder_;
  const Network& network_;
  NameIndex<FlightId> flights_;
  NameIndex<AircraftId> tails_;
  NameIndex<CrewId> crews_;
  AirportClocks clocks_;
  Plan plan_;
};

}  // namespace

Plan read_plan(const std::filesystem::path& folder, const Network& network, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  return PlanReader(folder, network, diagnostics).read();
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
