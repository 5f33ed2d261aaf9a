#include "instances/folders/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>
#include <utility>

#include "instances/system/replacement.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

std::vector<Column> columns_of(std::string_view required, std::string_view optional = "") {
  std::vector<Column> columns;
  while (!required.empty()) {
    columns.push_back({take_word(required), true});
  }
  while (!optional.empty()) {
    columns.push_back({.name = take_word(optional), .required = false, .warn_of_slips = true});
  }
  return columns;
}

bool belongs_to(FolderKind kind, const std::string& file) {
  return std::ranges::count(folder_layout(kind), file, &FileLayout::name) > 0;
}

std::string file_names(FolderKind kind) {
  std::string names;
  for (const FileLayout& file : folder_layout(kind)) {
    names += (names.empty() ? "" : ", ") + std::string(file.name);
  }
  return names;
}

}  // namespace

std::string_view kind_name(FolderKind kind) {
  constexpr std::array<std::string_view, 3> kNames{"network", "disruption", "plan"};
  return kNames[static_cast<std::size_t>(kind)];
}

const std::vector<FileLayout>& folder_layout(FolderKind kind) {
  // The first file of a network or a plan is one that it cannot be read without.
  static const std::array<std::vector<FileLayout>, 3> layouts{{
      {{"flights.csv", columns_of("flight origin destination departure arrival tail"), true, kMaxFlights},
       {"airports.csv", columns_of("airport time_zone", "turn_minutes latitude longitude"), true, kMaxFlights},
       {"aircraft.csv",
        columns_of("tail family type seats hourly_cost start_airport available_from end_airport due_by maintenance"),
        true, kMaxFlights},
       {"crews.csv",
        columns_of("crew family kind start_airport available_from end_airport due_by max_duty_minutes flights"), false,
        kMaxFlights},
       {"itineraries.csv", columns_of("itinerary passengers flights"), false, kMaxItineraries},
       {"rules.toml", {}}},
      {{"delays.csv", columns_of("flight minutes", "earliest_departure")},
       {"cancellations.csv", columns_of("flight")},
       {"capacities.csv", columns_of("airport from to departures arrivals")},
       {"aircraft_outages.csv", columns_of("tail from to")},
       {"crew_absences.csv", columns_of("crew")},
       {"rotations.csv", columns_of("tail flights")}},
      {{"flights.csv", columns_of("flight status departure arrival tail", "crew"), true, kMaxFlights},
       {"duties.csv", columns_of("crew flights"), false, kMaxFlights},
       {"passengers.csv", columns_of("itinerary passengers flights")},
       {"actions.csv", columns_of("due action subject from to")},
       {"summary.json", {}}},
  }};
  return layouts[static_cast<std::size_t>(kind)];
}

const FileLayout& file_layout(FolderKind kind, std::string_view name) {
  const auto found = std::ranges::find(folder_layout(kind), name, &FileLayout::name);
  if (found == folder_layout(kind).end()) {
    throw std::logic_error("undeclared file " + std::string(name));
  }
  return *found;
}

bool is_present(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_staged_link(path) ? std::filesystem::exists(path, ignored)
                              : std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

InputFolder::InputFolder(std::filesystem::path folder, FolderKind kind, Diagnostics& diagnostics)
    : folder_(std::move(folder)), kind_(kind), diagnostics_(diagnostics) {
  std::set<std::filesystem::path> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder_, error); !error && entry != end(entry);
       entry.increment(error)) {
    entries.insert(entry->path());
  }
  if (error) {
    throw InputError(folder_, 0, "cannot be opened as a folder: " + error.message(),
                     fmt::format("give a {} folder, which holds {}", kind_name(kind), file_names(kind)));
  }
  bool has_subfolder = false;
  for (const std::filesystem::path& entry : entries) {
    if (std::filesystem::is_directory(entry, error)) {
      has_subfolder = true;
    } else {
      check_file_name(entry);
    }
  }
  const auto is_here = [&](const FileLayout& file) { return has(file.name); };
  const bool has_other_kind = has("flights.csv");
  if (kind == FolderKind::disruption && (has_subfolder || has_other_kind) &&
      std::ranges::none_of(folder_layout(kind), is_here)) {
    diagnostics.warning({folder_, 0, "holds no file of a disruption, so nothing is disrupted",
                         "if that is not meant, give the folder that holds any of " + file_names(kind)});
  }
}

void InputFolder::check_file_name(const std::filesystem::path& file) const {
  const std::string name = file.filename().string();
  const std::string extension = fold(file.extension().string());
  const bool is_backup = name.ends_with('~') || extension == ".bak" || extension == ".orig";
  // A network and its disruption may share a folder, but rules.toml beside a disruption alone would have no effect.
  const bool is_known =
      belongs_to(kind_, name) || belongs_to(FolderKind::disruption, name) ||
      (has("flights.csv") && (belongs_to(FolderKind::network, name) || belongs_to(FolderKind::plan, name)));
  if (name.starts_with('.') || name.starts_with('~') || is_backup || is_known) {
    return;
  }
  constexpr std::array<std::string_view, 11> kDataExtensions{"",      ".csv", ".cvs", ".tsv", ".txt", ".toml",
                                                             ".xlsx", ".xls", ".ods", ".gz",  ".zip"};
  const bool holds_data = std::ranges::count(kDataExtensions, extension) > 0;
  const std::string stem = fold(name.substr(0, name.find('.')));
  Nearest by_name(name);
  for (const FileLayout& known : folder_layout(kind_)) {
    const std::string known_stem = fold(known.name.substr(0, known.name.find('.')));
    Nearest by_stem(known_stem);
    by_stem.consider(stem);
    by_name.consider(known.name);
    // "outages.csv" and "delays (1).csv" are slips too, and so is "delays.cs".
    const bool is_part = stem.size() >= 4 &&
                         (known_stem.ends_with(stem) || known_stem.starts_with(stem) || stem.starts_with(known_stem));
    const bool is_slip = holds_data ? by_stem.close() || is_part : edit_distance(name, known.name) <= 1;
    const bool only_written = known.name == "summary.json" || known.name == "actions.csv";
    if (is_slip && !belongs_to(FolderKind::network, name) && !has(known.name) && !only_written) {
      diagnostics_.error({file, 0, fmt::format("is no file of a {} folder, and would be ignored", kind_name(kind_)),
                          fmt::format("did you mean {}? Save it under that name, or move it away", known.name)});
      return;
    }
  }
  if (extension == ".csv" || extension == ".toml") {
    diagnostics_.warning({file, 0, fmt::format("is no file of a {} folder, and is ignored", kind_name(kind_)),
                          "the nearest name is " + by_name.best()});
  }
}

bool InputFolder::read(std::string_view file, const std::function<void(TableReader&)>& read_row) const {
  const FileLayout& layout = file_layout(kind_, file);
  return diagnostics_.attempt([&] {
    if (has(file)) {
      TableReader table(file_source(folder_ / file), layout.columns, diagnostics_, layout.max_rows);
      if (!table.has(layout.columns.front().name)) {
        const InputError empty(folder_ / file, 0, "is empty", "give it a header and its rows");
        if (layout.required) {
          throw InputError(empty);
        }
        diagnostics_.warning(empty);
      }
      while (table.next()) {
        read_row(table);
      }
    } else if (layout.required) {
      throw InputError(folder_ / file, 0, "is missing",
                       fmt::format("add it, or check that this is the {} folder", kind_name(kind_)));
    }
  });
}

}  // namespace irops
