#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "instances/network.hpp"
#include "instances/tables/table_reader.hpp"
#include "instances/tables/text.hpp"

namespace irops {

/// Hashes a view as it does a string, so that a look-up makes no copy.
struct NameHash {
  using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard library's name.
  std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>{}(name); }
};

template <typename Value>
using NameMap = std::unordered_map<std::string, Value, NameHash, std::equal_to<>>;

/// Finds the rows of one file by name.
template <typename Key>
class NameIndex {
 public:
  explicit NameIndex(std::string file) : file_(std::move(file)) {}

  template <typename Row>
  NameIndex(std::string file, const Table<Key, Row>& rows) : file_(std::move(file)) {
    ids_.reserve(rows.size());
    for (const Key id : rows.ids()) {
      ids_.emplace(rows[id].name, id);
    }
  }

  /// False if the name is taken.
  bool add(std::string_view name, Key id) { return ids_.emplace(name, id).second; }

  /// The file could not be read to its end, so a name that is missing here is no further error.
  void mark_incomplete() { complete_ = false; }

  /// Not valid for an unknown name.
  [[nodiscard]] Key find(std::string_view name) const {
    const auto found = ids_.find(name);
    return found == ids_.end() ? Key() : found->second;
  }

  /// The row that a cell names.
  Key read(TableReader& row, std::string_view column) const {
    const std::string_view name = row.name(column);
    if (name.find(' ') != std::string_view::npos && !find(name).valid()) {
      if (const Key joined = find(without_blanks(name)); joined.valid()) {
        return joined;  // A schedule's "AF 123" is the flight AF123.
      }
    }
    return name.empty() ? Key() : resolve(row, column, name);
  }

  /// The rows that a cell lists, less any that are unknown.
  std::vector<Key> read_list(TableReader& row, std::string_view column) const {
    std::vector<Key> ids;
    for (std::string_view rest = row.text(column); !rest.empty();) {
      if (const Key id = resolve(row, column, unescape_formula(take_word(rest))); id.valid()) {
        ids.push_back(id);
      }
    }
    return ids;
  }

 private:
  Key resolve(TableReader& row, std::string_view column, std::string_view name) const {
    const Key id = find(name);
    if (!id.valid() && complete_) {
      row.fail(std::string(column) + " " + quote(name) + " is not in " + file_, remedy(row, name));
    } else if (!id.valid()) {
      row.mark_unsound();
    }
    return id;
  }

  [[nodiscard]] std::string remedy(const TableReader& row, std::string_view name) const {
    // A suggestion looks at every name, so only the first errors get one.
    constexpr std::size_t kMostSuggestions = 20;
    Nearest nearest(name);
    if (row.diagnostics().error_count() < kMostSuggestions) {
      for (const auto& entry : ids_) {
        nearest.consider(entry.first);
      }
    }
    if (nearest.close()) {
      return "did you mean " + quote(nearest.best()) + "?";
    }
    return name.find_first_of(",;") == std::string_view::npos ? "correct the name, or add it there"
                                                              : "separate the names of a list by blanks";
  }

  std::string file_;
  NameMap<Key> ids_;
  bool complete_ = true;
};

/// Reads times that are local to an airport unless they have a zone.
class AirportClocks {
 public:
  AirportClocks() = default;
  explicit AirportClocks(const Table<AirportId, Airport>& airports) {
    NameMap<std::optional<TimeZone>> known;
    for (const Airport& airport : airports) {
      if (!known.contains(airport.time_zone)) {
        known.emplace(airport.time_zone, TimeZone::find(airport.time_zone));
      }
      zones_.add(known.at(airport.time_zone));
    }
  }

  [[nodiscard]] std::optional<TimeZone> zone(AirportId airport) const {
    return airport.valid() ? zones_[airport] : std::nullopt;
  }

  Time read(TableReader& row, std::string_view column, AirportId airport, const TimeContext& context = {}) const {
    return row.time(column, zone(airport), "add one, or give its airport a time_zone such as America/Chicago", context);
  }

  /// Reads a time whose day mark, if it has one, counts from the local date of `start`.
  Time read_from(Time start, TableReader& row, std::string_view column, AirportId airport) const {
    const std::optional<TimeZone> local = zone(airport);
    return read(row, column, airport, {local ? std::optional(date_of(local->to_local(start))) : std::nullopt, start});
  }

 private:
  Table<AirportId, std::optional<TimeZone>> zones_;
};

/// What a file that refers to a network needs to read its names and local times.
struct NetworkNames {
  explicit NetworkNames(const Network& network)
      : airports("the network's airports.csv", network.airports),
        flights("the network's flights.csv", network.flights),
        tails("the network's aircraft.csv", network.aircraft),
        crews("the network's crews.csv", network.crews),
        clocks(network.airports) {}

  NameIndex<AirportId> airports;
  NameIndex<FlightId> flights;
  NameIndex<AircraftId> tails;
  NameIndex<CrewId> crews;
  AirportClocks clocks;
};

/// The line on which each row of a table was first named, to refuse a second.
template <typename Key>
class FirstLines {
 public:
  explicit FirstLines(std::size_t count) : lines_(count) {}

  /// Whether `id` is valid and new.
  bool claim(TableReader& row, std::string_view column, Key id) {
    if (id.valid() && lines_[id] != 0) {
      row.reject(column, "is already on line " + std::to_string(lines_[id]), "keep one of the two rows");
      return false;
    }
    if (id.valid()) {
      lines_[id] = row.line();
    }
    return id.valid();
  }

  /// 0 if it was not named.
  [[nodiscard]] std::size_t operator[](Key id) const { return lines_[id]; }

 private:
  Table<Key, std::size_t> lines_;
};

}  // namespace irops
