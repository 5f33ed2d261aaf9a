#include "instances/folders/schedule_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace irops {
namespace {

/// What a schedule has where no aircraft is assigned yet.
bool is_unassigned(std::string_view tail) {
  const std::string code = plain_code(tail);
  return is_missing(tail) || tail == "-" || tail == "?" || code == "TBA" || code == "TBD" || code == "TBN";
}

class ScheduleReader {
 public:
  ScheduleReader(const InputFolder& folder, const Table<AirportId, Airport>& airports,
                 const NameIndex<AirportId>& airport_index, const NameIndex<AircraftId>* tails,
                 Diagnostics& diagnostics)
      : folder_(folder),
        airports_(airports),
        airport_index_(airport_index),
        clocks_(airports),
        tails_(tails),
        diagnostics_(diagnostics) {}

  ScheduleReading read() && {
    result_.complete = folder_.read("flights.csv", [&](TableReader& row) {
      if (!std::exchange(started_, true)) {
        choose_columns(row);
      }
      read_row(row);
    });
    if (has_numbers_) {
      name_repeated_numbers();
    }
    return std::move(result_);
  }

 private:
  void choose_columns(const TableReader& row) {
    const bool has_fleet = tails_ != nullptr;
    // "Aircraft" heads a registration in some schedules, and a type in others.
    const bool aircraft_is_tail = !row.has("tail") && row.has("aircraft") && (row.has("type") || has_fleet);
    tail_column_ = aircraft_is_tail ? "aircraft" : "tail";
    type_column_ = row.has("type") || aircraft_is_tail ? "type" : "aircraft";
    const std::string heading = fold(row.heading("flight"));
    has_numbers_ = !has_fleet || row.has("date") || (!heading.empty() && heading != "flight");
    if (has_fleet && !row.has(tail_column_)) {
      throw InputError(row.file(), 0, "the header has no column \"tail\"",
                       "add it, or remove aircraft.csv to have aircraft made up");
    }
    for (const std::string_view column : {"type", "seats", "aircraft"}) {
      const bool is_used = column == tail_column_ || (!has_fleet && (column == "seats" || column == type_column_));
      if (row.has(column) && !is_used) {
        diagnostics_.warning({row.file(), 0, fmt::format("the column {} is passed over", quote(row.heading(column))),
                              has_fleet ? "aircraft.csv gives types and seats" : "other columns give tails and types"});
      }
    }
    for (const auto& [date, time] : {std::pair("date", "departure"), std::pair("arrival_date", "arrival")}) {
      if (row.has(date) && !parse_clock(row.text(time))) {
        diagnostics_.warning(
            {row.file(), 0,
             fmt::format("the column {} is passed over where {} has its own date", quote(row.heading(date)), time),
             "it counts only beside a time of day"});
      }
    }
  }

  /// The day on which a flight leaves, where its departure has only a time of day.
  std::optional<Date> read_day(TableReader& row) {
    if (row.has("date")) {
      const std::optional<Timestamp> stamp = row.timestamp("date");
      return stamp ? std::optional(stamp->date) : std::nullopt;
    }
    const std::string fault =
        fmt::format("departure {} has no date, and there is no column \"date\"", quote(row.text("departure")));
    const std::string remedy = "add that column, or write times as 2008-01-18 13:05";
    if (tails_ != nullptr || (!result_.flights.empty() && !assumed_day_)) {
      throw InputError(row.file(), row.line(), fault, remedy);
    }
    constexpr Date kAssumedDay{std::chrono::year{2000} / 1 / 1};
    if (!std::exchange(assumed_day_, true)) {
      row.warn(fault + ", so every flight is assumed to leave on " + format_date(kAssumedDay), remedy);
    }
    return kAssumedDay;
  }

  /// Returns the date of the departure as the row has it.
  Date read_times(TableReader& row, Flight& flight) {
    TimeContext context{.may_be_clock = true};
    const bool has_own_date = !parse_clock(row.text("departure"));
    if (!has_own_date) {
      context.utc = row.heading_says_utc("date");
      context.day = read_day(row);
    } else if (assumed_day_) {
      row.reject("departure", "is not a time of day, as those above are", "write all times one way");
      return {};
    }
    flight.departure = clocks_.read(row, "departure", flight.origin, context);
    if (!row.sound()) {
      context.day.reset();
    } else if (has_own_date) {
      context.day = row.timestamp("departure").value_or(Timestamp()).date;
    }
    const Date day = context.day.value_or(Date());
    context.after = flight.departure;
    const std::optional<Timestamp> clock = parse_clock(row.text("arrival"));
    if (clock && !clock->day_mark && !row.blank("arrival_date")) {
      const std::optional<Timestamp> stamp = row.timestamp("arrival_date");
      context.day = stamp ? std::optional(stamp->date) : std::nullopt;
      context.after.reset();
    }
    flight.arrival = clocks_.read(row, "arrival", flight.destination, context);
    check_block(row, flight, clock && !clock->day_mark && context.after);
    return day;
  }

  static void check_block(TableReader& row, const Flight& flight, bool day_is_inferred) {
    // No airliner is scheduled for longer, so a time or a zone is more likely wrong.
    constexpr Minutes kLongestInferred{20 * 60};
    if (row.sound() && (flight.block() <= Minutes{0} || flight.block() > kMaxBlock)) {
      row.reject("arrival",
                 fmt::format("is {} after the departure at {}", flight.block() > kMaxBlock ? "over 48 hours" : "not",
                             format_time(flight.departure)),
                 "check the dates and zones of both");
    } else if (row.sound() && day_is_inferred && flight.block() > kLongestInferred) {
      row.reject("arrival", "would be over 20 hours after the departure at " + format_time(flight.departure),
                 "check both times and the airports' zones, or add +1 if it is right");
    }
  }

  [[nodiscard]] Equipment read_equipment(TableReader& row) const {
    Equipment equipment;
    equipment.tail = is_unassigned(row.text(tail_column_)) ? "" : row.name(tail_column_);
    equipment.type = row.missing(type_column_) ? "" : row.name(type_column_);
    equipment.seats = row.missing("seats") ? std::nullopt : std::optional(row.integer("seats", 0, kMaxCount));
    return equipment;
  }

  void read_row(TableReader& row) {
    const std::string_view name = row.name("flight");
    Flight flight;
    flight.name = has_numbers_ ? without_blanks(name) : std::string(name);
    const bool is_new = !name.empty() && (has_numbers_ || claim_name(flight.name, row.line()));
    if (!is_new) {
      row.mark_unsound();
    }
    if (std::string_view rest = flight.name; take_word(rest) != flight.name) {
      row.reject("flight", "holds a blank", "blanks separate the flights of a list, so leave it out");
    }
    flight.origin = airport_index_.read(row, "origin");
    flight.destination = airport_index_.read(row, "destination");
    const Date day = read_times(row, flight);
    flight.tail = tails_ == nullptr ? AircraftId() : tails_->read(row, tail_column_);
    Equipment equipment = tails_ == nullptr ? read_equipment(row) : Equipment();
    // A row with an error is kept under its name, so that the rows which refer to it raise no more.
    if (is_new) {
      result_.flights.add(std::move(flight));
      result_.rows.add({row.line(), row.sound()});
      days_.add(day);
    }
    if (is_new && tails_ == nullptr) {
      result_.equipment.add(std::move(equipment));
    }
  }

  bool claim_name(const std::string& name, std::size_t line) {
    const auto [first, is_new] = first_lines_.emplace(name, line);
    if (!is_new) {
      diagnostics_.error({folder_.places() / "flights.csv", line,
                          fmt::format("flight {} is already on line {}", quote(name), first->second),
                          "give each row a name of its own"});
    }
    return is_new;
  }

  /// A number that is flown on several legs or days names none of them alone, so that it cannot be taken for another.
  void name_repeated_numbers() {
    struct Uses {
      std::set<AirportId> origins;
      std::set<Date> days;
    };
    NameMap<Uses> uses;
    for (const FlightId id : result_.flights.ids()) {
      if (result_.rows[id].sound) {
        uses[result_.flights[id].name].origins.insert(result_.flights[id].origin);
        uses[result_.flights[id].name].days.insert(days_[id]);
      }
    }
    std::vector<std::string> renamed;
    for (const FlightId id : result_.flights.ids()) {
      Flight& flight = result_.flights[id];
      if (!result_.rows[id].sound) {
        continue;
      }
      const Uses& own = uses[flight.name];
      flight.name += own.origins.size() > 1 ? "-" + without_blanks(airports_[flight.origin].name) : "";
      flight.name += own.days.size() > 1 ? "-" + plain_code(format_date(days_[id])) : "";
      if (own.origins.size() > 1 || own.days.size() > 1) {
        renamed.push_back(flight.name);
      }
      result_.rows[id].sound = claim_name(flight.name, result_.rows[id].line);
    }
    if (!renamed.empty()) {
      constexpr std::size_t kExamples = 3;
      diagnostics_.warning({folder_.places() / "flights.csv", 0,
                            "flights that share a number are named " + name_list(renamed, kExamples),
                            "use those names in other files"});
    }
  }

  const InputFolder& folder_;
  const Table<AirportId, Airport>& airports_;
  const NameIndex<AirportId>& airport_index_;
  AirportClocks clocks_;
  const NameIndex<AircraftId>* tails_;
  Diagnostics& diagnostics_;
  ScheduleReading result_;
  Table<FlightId, Date> days_;
  NameMap<std::size_t> first_lines_;
  std::string_view tail_column_;
  std::string_view type_column_;
  bool started_ = false;
  bool has_numbers_ = false;  ///< The flights have an airline's numbers, which may hold blanks and may repeat.
  bool assumed_day_ = false;
};

}  // namespace

ScheduleReading read_schedule(const InputFolder& folder, const Table<AirportId, Airport>& airports,
                              const NameIndex<AirportId>& airport_index, const NameIndex<AircraftId>* tails,
                              Diagnostics& diagnostics) {
  return ScheduleReader(folder, airports, airport_index, tails, diagnostics).read();
}

}  // namespace irops
