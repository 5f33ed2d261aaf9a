#include "instances/folders/layout.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "instances/system/replacement.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

/// The headings that airlines give a column, the most wanted first. Punctuation does not count.
constexpr std::array<std::pair<std::string_view, std::string_view>, 11> kAirlineHeadings{{
    {"flight", "flight_id flight_no flt_no flight_number flt_number flight_num flt_num flight_nr flt_nr flt"},
    {"tail",
     "reg registration ac_reg aircraft_reg aircraft_registration ac_registration regn rego tail_number tail_no "
     "tail_num aircraft_id"},
    {"origin", "from orig org ori dep_airport departure_airport origin_airport dep_station dep_stn dep_apt adep dep"},
    {"destination",
     "to dest dst des arr_airport arrival_airport destination_airport arr_station arr_stn arr_apt ades arr"},
    {"departure", "std scheduled_departure sched_dep sched_dep_time sobt departure_time dep_time departs depart dep"},
    {"arrival", "sta scheduled_arrival sched_arr sched_arr_time sibt arrival_time arr_time arrives arrive arr"},
    {"date", "flight_date flt_date departure_date dep_date std_date op_date date_of_flight dof"},
    {"arrival_date", "arr_date sta_date"},
    {"type", "ac_type aircraft_type equipment equip eqp eqpt fleet subfleet"},
    {"seats", "capacity"},
    {"aircraft", "ac"},
}};

Column column_named(std::string_view name, bool required) {
  return {.name = name,
          .required = required,
          .is_time = name == "departure" || name == "arrival" || name == "departed" || name == "arrived" ||
                     name.ends_with("date")};
}

std::vector<Column> columns_of(std::string_view required, std::string_view optional = "") {
  std::vector<Column> columns;
  while (!required.empty()) {
    columns.push_back(column_named(take_word(required), true));
  }
  while (!optional.empty()) {
    columns.push_back(column_named(take_word(optional), false));
  }
  return columns;
}

}  // namespace

std::string_view kind_name(FolderKind kind) {
  constexpr std::array<std::string_view, 3> kNames{"network", "disruption", "plan"};
  return kNames[static_cast<std::size_t>(kind)];
}

const std::vector<FileLayout>& folder_layout(FolderKind kind) {
  // The first file of a network or a plan is one that it cannot be read without.
  static const std::array<std::vector<FileLayout>, 3> layouts{{
      {{"flights.csv", columns_of("flight origin destination departure arrival", "tail"), true, kMaxFlights,
        columns_of("", "date arrival_date type seats aircraft")},
       {"airports.csv", columns_of("airport time_zone", "turn_minutes latitude longitude"), false, kMaxFlights},
       {.name = "aircraft.csv",
        .columns =
            columns_of("tail family type seats hourly_cost start_airport available_from end_airport due_by maintenance",
                       "range_minutes turn_minutes transit_minutes business_seats first_seats surface"),
        .max_rows = kMaxFlights,
        .beginning =
            "tail,family,type,seats,hourly_cost,start_airport,available_from,end_airport,due_by,maintenance\n"},
       {"crews.csv",
        columns_of("crew family kind start_airport available_from end_airport due_by max_duty_minutes flights",
                   "position base deadheads duty_minutes_7_days duty_minutes_28_days block_minutes_28_days "
                   "block_minutes_365_days long_rest_ended"),
        false, kMaxFlights},
       {"positions.csv",
        columns_of("position",
                   "crew_cost_per_minute briefing_minutes max_duty_legs max_block_minutes min_rest_minutes part117"),
        false, kMaxPositions},
       {.name = "itineraries.csv",
        .columns =
            columns_of("itinerary passengers flights",
                       "cabins fare delay_cost_per_hour delay_scale stranded_cost abandoned_cost max_late_minutes"),
        .max_rows = kMaxItineraries,
        .beginning = "itinerary,passengers,flights\n"},
       {"alternates.csv", columns_of("airport alternate", "minutes")},
       {"maintenance.csv", columns_of("tail airport from to", "flying_minutes")},
       {"restrictions.csv", columns_of("tail", "airport other_airport family")},
       {"through_flights.csv", columns_of("first second")},
       {"end_positions.csv", columns_of("airport aircraft", "family type seats business_seats first_seats")},
       {"block_times.csv", columns_of("origin destination minutes", "haul")},
       {"daily_capacities.csv", columns_of("airport from to departures arrivals")},
       {"slots.csv", columns_of("flight from to")},
       {"window.csv", columns_of("from to")},
       {"delay_steps.csv", columns_of("over_minutes cost", "scale")},
       {"downgrades.csv", columns_of("booked flown cost", "haul")},
       {"rules.toml", {}}},
      {{"delays.csv", columns_of("flight minutes", "earliest_departure")},
       {"cancellations.csv", columns_of("flight")},
       {"capacities.csv", columns_of("airport from to departures arrivals")},
       {"aircraft_outages.csv", columns_of("tail from to")},
       {.name = "crew_absences.csv", .columns = columns_of("crew", "from to"), .beginning = "crew\n"},
       {"movements.csv", columns_of("flight departed", "arrived landed_at"), false, 2 * kMaxFlights},
       {"rotations.csv", columns_of("tail flights")}},
      {{.name = "flights.csv",
        .columns = columns_of("flight status departure arrival tail", "crew origin destination as_of"),
        .required = true,
        .max_rows = 2 * kMaxFlights,
        .beginning = "flight,status,departure,arrival,tail,crew\n"},
       {"duties.csv", columns_of("crew flights"), false, kMaxFlights},
       {.name = "passengers.csv",
        .columns = columns_of("itinerary passengers flights", "flown cabins"),
        .beginning = "itinerary,passengers,flights\n"},
       {.name = "actions.csv",
        .columns = columns_of("due action subject from to", "decision forced cause"),
        .beginning = "due,action,subject,from,to\n"},
       {.name = "decisions.json", .beginning = "{\n  \"fingerprint\":"},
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

std::vector<Column> columns_read(const FileLayout& layout) {
  std::vector<Column> columns = layout.columns;
  columns.insert(columns.end(), layout.also_read.begin(), layout.also_read.end());
  // A plan's times are not the STD and STA, so only a schedule takes every heading.
  const bool is_schedule = &layout == &folder_layout(FolderKind::network).front();
  for (Column& column : columns) {
    const bool names_row = column.required && (column.name == "flight" || column.name == "tail");
    for (auto [name, headings] : kAirlineHeadings) {
      while (name == column.name && (is_schedule || names_row) && !headings.empty()) {
        column.aliases.push_back(take_word(headings));
      }
    }
  }
  return columns;
}

bool is_present(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_staged_link(path) ? std::filesystem::exists(path, ignored)
                              : std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

}  // namespace irops
