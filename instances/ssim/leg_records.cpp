#include "instances/ssim/leg_records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "instances/limits.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"

namespace irops::ssim {
namespace {

constexpr std::size_t kRecordBytes = 200;

/// Breaks a file that has no line ends into lines of whole records, which a LineReader can hold.
Source with_line_ends(const Source& source) {
  constexpr std::size_t kLongestLine = 1000 * kRecordBytes;
  return {source.name, [source]() -> ByteStream {
            return [stream = source.open(), length = std::size_t{0}](std::span<char> buffer) mutable -> std::size_t {
              if (length == kLongestLine) {
                length = 0;
                buffer.front() = '\n';
                return 1;
              }
              const std::size_t count = stream(buffer.first(std::min(buffer.size(), kLongestLine - length)));
              const std::size_t last = std::string_view(buffer.data(), count).find_last_of("\r\n");
              length = last == std::string_view::npos ? length + count : count - last - 1;
              return count;
            };
          }};
}

std::optional<int> digits_in(std::string_view text) {
  constexpr std::size_t kMostDigits = 6;
  if (text.empty() || text.size() > kMostDigits || !std::ranges::all_of(text, is_digit)) {
    return std::nullopt;
  }
  return std::stoi(std::string(text));
}

/// The sum of the cabins in J14W34Y316VV364, where VV starts the name of the layout.
std::optional<int> seats_in(std::string_view layout) {
  layout = layout.substr(0, layout.find("VV"));
  std::optional<int> seats;
  while (!layout.empty()) {
    const auto digits = static_cast<std::size_t>(std::ranges::find_if_not(layout, is_digit) - layout.begin());
    if (const std::optional<int> cabin = digits_in(layout.substr(0, digits))) {
      seats = std::min(kMaxCount, seats.value_or(0) + *cabin);
    }
    layout.remove_prefix(std::max<std::size_t>(digits, 1));
  }
  return seats;
}

/// The fields of one record, by their first and last columns, counted from 1 as in the manual.
class Fields {
 public:
  Fields(const std::filesystem::path& file, std::size_t line, std::string_view text)
      : file_(file), line_(line), text_(text) {}

  /// Editors drop the blanks that end a line, so a record may be short.
  [[nodiscard]] std::string_view text(std::size_t first, std::size_t last) const {
    return first > text_.size() ? "" : trim(text_.substr(first - 1, last - first + 1));
  }

  [[nodiscard]] char letter(std::size_t column) const { return column > text_.size() ? ' ' : text_[column - 1]; }

  [[noreturn]] void reject(std::string_view name, std::size_t first, std::size_t last, std::string_view form) const {
    throw InputError(file_, line_,
                     fmt::format("the {} in columns {} to {} is {}", name, first, last, quote(text(first, last))),
                     fmt::format("give {}, and check that the columns before it have not shifted", form));
  }

  [[nodiscard]] std::string code(std::string_view name, std::size_t first, std::size_t fewest) const {
    const std::string_view field = text(first, first + 2);
    if (field.size() < fewest || plain_code(field).size() != field.size()) {
      reject(name, first, first + 2, "its IATA code");
    }
    return plain_code(field);
  }

  /// Nothing for 00XXX00, which leaves a period open.
  [[nodiscard]] std::optional<Date> date(std::string_view name, std::size_t first) const {
    const std::string_view field = text(first, first + 6);
    const std::optional<Timestamp> stamp = parse_timestamp(field, DateOrder::day_first);
    if (plain_code(field) != "00XXX00" && (!stamp || field.size() != 7 || !is_letter(field[2]))) {
      reject(name, first, first + 6, "a date such as 09JUN05");
    }
    return stamp ? std::optional(stamp->date) : std::nullopt;
  }

  [[nodiscard]] Minutes clock(std::string_view name, std::size_t first) const {
    const std::string_view field = text(first, first + 3);
    const int hhmm = field.size() == 4 ? digits_in(field).value_or(-1) : -1;
    if (hhmm < 0 || hhmm > 2400 || hhmm % 100 >= 60) {
      reject(name, first, first + 3, "a time from 0000 to 2400");
    }
    return Minutes{hhmm / 100 * 60 + hhmm % 100};
  }

  [[nodiscard]] Minutes offset(std::string_view name, std::size_t first) const {
    constexpr int kFarthest = 1400;
    const int hhmm = text(first, first + 4).size() == 5 ? digits_in(text(first + 1, first + 4)).value_or(-1) : -1;
    if ((letter(first) != '+' && letter(first) != '-') || hhmm < 0 || hhmm > kFarthest || hhmm % 100 >= 60) {
      reject(name, first, first + 4, "an offset from UTC such as +0400");
    }
    return Minutes{(letter(first) == '-' ? -1 : 1) * (hhmm / 100 * 60 + hhmm % 100)};
  }

  /// Days after the flight's first departure, where A is the day before.
  [[nodiscard]] std::optional<int> date_variation(std::size_t column) const {
    return letter(column) == 'A' ? -1 : digits_in(text(column, column));
  }

  /// An airline, a number and a suffix as one name. Empty if there is no number.
  [[nodiscard]] std::string flight(std::size_t airline, std::size_t suffix) const {
    const std::optional<int> number = digits_in(text(airline + 3, airline + 6));
    return number ? fmt::format("{}{}{}", plain_code(text(airline, airline + 2)), *number,
                                plain_code(text(suffix, suffix)))
                  : "";
  }

 private:
  const std::filesystem::path& file_;
  std::size_t line_;
  std::string_view text_;
};

class RecordParser {
 public:
  RecordParser(std::filesystem::path file, TimeMode mode, const std::function<void(const LegRecord&)>& on_leg)
      : file_(std::move(file)), mode_(mode), on_leg_(on_leg) {}

  void parse(std::size_t line, std::string_view text) {
    const Fields fields(file_, line, text);
    const char type = fields.letter(1);
    if (type == '4') {
      // Data element 050 names the flight that really operates the leg above.
      if (held_ && fields.text(31, 33) == "050") {
        held_->is_code_share = true;
      }
      return;
    }
    if (trim(text).find_first_not_of('0') == std::string_view::npos) {
      return;
    }
    release();
    if (type == '2') {
      read_carrier(fields);
    } else if (type == '3') {
      held_ = read_leg(fields, line);
      lacks_trailer_ = true;
    } else if (type == '5') {
      lacks_trailer_ = false;
    } else if (type != '1') {
      throw InputError(file_, line, quote(text) + " is no record of a schedule data set",
                       "give a file as in chapter 7 of SSIM, not a message such as SSM, ASM or SCR");
    }
  }

  /// Hands on the last leg, whose segment records have all been seen.
  void release() {
    if (held_) {
      on_leg_(*held_);
      held_.reset();
    }
  }

  [[nodiscard]] bool lacks_trailer() const { return lacks_trailer_; }

 private:
  void read_carrier(const Fields& fields) {
    const std::string mode = plain_code(fields.text(2, 2));
    if (mode != "U" && mode != "L") {
      fields.reject("time mode", 2, 2, "U for UTC or L for local times");
    }
    mode_ = mode == "U" ? TimeMode::utc : TimeMode::local;
    first_date_ = fields.text(15, 21).empty() ? std::nullopt : fields.date("first date", 15);
    last_date_ = fields.text(22, 28).empty() ? std::nullopt : fields.date("last date", 22);
  }

  void read_pattern(const Fields& fields, LegRecord& leg) const {
    const std::optional<Date> first = fields.date("first date", 15);
    const std::optional<Date> last = fields.date("last date", 22);
    if (first && last && *last < *first) {
      fields.reject("period", 15, 28, "a last date that is not before the first");
    }
    leg.first_date = first.value_or(first_date_.value_or(Date{std::chrono::year{kFirstYear} / 1 / 1}));
    leg.last_date = last.value_or(last_date_.value_or(Date{std::chrono::year{kLastYear} / 12 / 31}));
    for (const char day : fields.text(29, 35)) {
      if (day >= '1' && day <= '7') {
        leg.weekdays.set(static_cast<std::size_t>(day - '1'));
      }
    }
    if (leg.weekdays.none() || fields.text(29, 35).find_first_not_of("1234567 .") != std::string_view::npos) {
      fields.reject("list of weekdays", 29, 35, "1 for Monday to 7 for Sunday");
    }
    leg.every_weeks = fields.letter(36) == ' ' ? 1 : digits_in(fields.text(36, 36)).value_or(0);
    if (leg.every_weeks == 0) {
      fields.reject("frequency", 36, 36, "a blank for every week, or 2 for every second");
    }
  }

  void read_times(const Fields& fields, LegRecord& leg) const {
    leg.origin = {fields.code("origin", 37, 3), fields.offset("origin's offset", 48)};
    leg.destination = {fields.code("destination", 55, 3), fields.offset("destination's offset", 66)};
    // The passengers' times stand in where the aircraft's are left out.
    leg.departure = fields.clock("departure", fields.text(44, 47).empty() ? 40 : 44);
    const Minutes arrival = fields.clock("arrival", fields.text(58, 61).empty() ? 62 : 58);
    const bool local = mode_ == TimeMode::local;
    leg.ahead_of_utc = local ? leg.origin.offset : Minutes{0};
    const Minutes apart = arrival - leg.departure - (local ? leg.destination.offset - leg.origin.offset : Minutes{0});
    // The date variations are often blank, or zero whatever the times.
    leg.block = apart + (fields.date_variation(194).value_or(0) - fields.date_variation(193).value_or(0)) * kDay;
    if (!fields.date_variation(194) || leg.block <= Minutes{0} || leg.block > kMaxBlock ||
        (fields.letter(193) == fields.letter(194) && leg.block > kDay)) {
      leg.block = (apart % kDay + kDay) % kDay;
    }
    if (leg.block == Minutes{0}) {
      fields.reject("arrival", 58, 61, "a time after the departure");
    }
  }

  [[nodiscard]] LegRecord read_leg(const Fields& fields, std::size_t line) const {
    LegRecord leg;
    leg.line = line;
    leg.airline = fields.code("airline", 3, 2);
    leg.flight = fields.flight(3, 2);
    if (leg.flight.empty()) {
      fields.reject("flight number", 6, 9, "up to four digits");
    }
    leg.service = fields.letter(14);
    read_pattern(fields, leg);
    if (mode_ == TimeMode::unknown) {
      throw InputError(file_, line, "no carrier record above this leg says whether its times are local or UTC",
                       "settle it with --times local or --times utc");
    }
    read_times(fields, leg);
    leg.type = plain_code(fields.text(73, 75));
    leg.seats = seats_in(fields.text(173, 192));
    leg.onward = fields.flight(138, 146);
    leg.layover_days = digits_in(fields.text(145, 145)).value_or(0);
    // S and X mark a leg that is flown under this number alone, as on a wet lease.
    leg.is_code_share = fields.letter(149) == 'L' || fields.letter(149) == 'Z';
    return leg;
  }

  std::filesystem::path file_;
  TimeMode mode_;
  const std::function<void(const LegRecord&)>& on_leg_;
  std::optional<Date> first_date_;  ///< Of the carrier record.
  std::optional<Date> last_date_;
  std::optional<LegRecord> held_;
  bool lacks_trailer_ = false;
};

}  // namespace

bool LegRecord::operates_on(Date date) const {
  const auto since_monday = [](Date day) { return std::chrono::weekday{day}.iso_encoding() - 1; };
  const auto weeks = ((date - first_date).count() + since_monday(first_date)) / 7;
  return date >= first_date && date <= last_date && weekdays[since_monday(date)] && weeks % every_weeks == 0;
}

void read_leg_records(const Source& source, TimeMode mode, const Diagnostics& diagnostics,
                      const std::function<void(const LegRecord&)>& on_leg) {
  RecordParser parser(source.name, mode, on_leg);
  LineReader lines(with_line_ends(source), diagnostics);
  std::size_t number = 0;  // A record counts as a line, even in a file with no line ends.
  while (std::optional<std::string_view> rest = lines.next()) {
    do {
      if (++number > kMaxRows) {
        throw InputError(source.name, number, fmt::format("has more than the limit of {} records", kMaxRows),
                         "split it by carrier or season");
      }
      const std::size_t length = rest->size() < 2 * kRecordBytes ? rest->size() : kRecordBytes;
      parser.parse(number, rest->substr(0, length));
      rest->remove_prefix(length);
    } while (!rest->empty());
  }
  parser.release();
  if (parser.lacks_trailer()) {
    diagnostics.warning({source.name, number, "ends with no trailer record", "check that it was not cut short"});
  }
}

}  // namespace irops::ssim
