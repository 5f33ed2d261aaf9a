#include "instances/tables/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <initializer_list>
#include <string>

#include "instances/limits.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

/// Consumes a text from the front.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  bool take(std::initializer_list<std::string_view> choices) {
    const auto* found = std::ranges::find_if(choices, [&](std::string_view text) { return rest_.starts_with(text); });
    rest_.remove_prefix(found == choices.end() ? 0 : found->size());
    return found != choices.end();
  }

  bool take_blanks() {
    const std::size_t before = rest_.size();
    rest_ = trim(rest_);
    return rest_.size() < before;
  }

  std::string_view take_digits() { return take_while(is_digit); }
  std::string_view take_letters() { return take_while(is_letter); }

  /// Takes the next word if, in lower case, it is one of these.
  bool take_word(std::initializer_list<std::string_view> choices) {
    Scanner ahead(trim(rest_));
    if (std::ranges::find(choices, fold(ahead.take_letters())) == choices.end()) {
      return false;
    }
    *this = ahead;
    return true;
  }

 private:
  std::string_view take_while(bool (*wanted)(char)) {
    const std::string_view taken(rest_.begin(), std::ranges::find_if_not(rest_, wanted));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view rest_;
};

/// -1 unless there are `fewest` to `most` digits.
int digits_value(std::string_view digits, std::size_t fewest, std::size_t most) {
  int value = -1;
  if (digits.size() >= fewest && digits.size() <= most && std::ranges::all_of(digits, is_digit)) {
    std::from_chars(digits.begin(), digits.end(), value);
  }
  return value;
}

/// The position, from 1, of the name that `word` spells out or abbreviates; or -1.
int position_of_name(std::string_view word, std::initializer_list<std::string_view> names) {
  const std::string folded = fold(word);
  const auto* found = std::ranges::find_if(names, [&](std::string_view name) { return name.starts_with(folded); });
  return folded.size() < 3 || found == names.end() ? -1 : static_cast<int>(found - names.begin()) + 1;
}

int month_number(std::string_view word) {
  return position_of_name(word, {"january", "february", "march", "april", "may", "june", "july", "august", "september",
                                 "october", "november", "december"});
}

void skip_weekday(Scanner& scanner) {
  Scanner ahead = scanner;
  const std::string_view word = ahead.take_letters();
  if (position_of_name(word, {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) > 0) {
    ahead.take({".,", ",", "."});
    ahead.take_blanks();
    scanner = ahead;
  }
}

std::optional<Date> make_date(std::string_view year_text, std::string_view month_text, std::string_view day_text) {
  int year = digits_value(year_text, 4, 4);
  if (const int short_year = digits_value(year_text, 2, 2); short_year >= 0) {
    year = short_year + (short_year + 1900 >= kFirstYear ? 1900 : 2000);
  }
  const int month = std::max(digits_value(month_text, 1, 2), month_number(month_text));
  const int day = digits_value(day_text, 1, 2);
  if (year < kFirstYear || year > kLastYear || month < 0 || day < 0) {
    return std::nullopt;
  }
  const std::chrono::year_month_day date = std::chrono::year{year} / month / day;
  return date.ok() ? std::optional(Date{date}) : std::nullopt;
}

std::optional<Date> take_date(Scanner& scanner, DateOrder order) {
  skip_weekday(scanner);
  std::array<std::string_view, 3> parts;
  bool dotted = false;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0) {
      dotted = scanner.take({"."});
      scanner.take({"-", "/", ","});
      scanner.take_blanks();
    }
    parts[index] = scanner.take_digits();
    if (index == 0 && parts[0].size() == 8) {
      return make_date(parts[0].substr(0, 4), parts[0].substr(4, 2), parts[0].substr(6));
    }
    if (parts[index].empty()) {
      parts[index] = scanner.take_letters();
    } else if (index < 2) {
      scanner.take({"st", "nd", "rd", "th"});
    }
  }
  if (digits_value(parts[0], 4, 4) >= 0) {
    return make_date(parts[0], parts[1], parts[2]);
  }
  // No country writes 03.04.2026 with the month first.
  const bool day_first =
      month_number(parts[0]) < 0 && (month_number(parts[1]) > 0 || dotted || order == DateOrder::day_first);
  return day_first ? make_date(parts[2], parts[1], parts[0]) : make_date(parts[2], parts[0], parts[1]);
}

bool take_clock(Scanner& scanner, Timestamp& stamp) {
  const std::string_view digits = scanner.take_digits();
  int hour = digits_value(digits, 1, 2);
  int minute = -1;
  std::string_view seconds = "00";
  if (digits.size() == 4 || digits.size() == 6) {
    hour = digits_value(digits.substr(0, 2), 2, 2);
    minute = digits_value(digits.substr(2, 2), 2, 2);
    seconds = digits.size() == 6 ? digits.substr(4) : seconds;
  } else if (scanner.take({":", ".", "h"})) {
    minute = digits_value(scanner.take_digits(), 2, 2);
    seconds = scanner.take({":", "."}) ? scanner.take_digits() : seconds;
  }
  const std::string_view fraction = scanner.take({".", ","}) ? scanner.take_digits() : "";
  stamp.drops_seconds = seconds != "00" || fraction.find_first_not_of('0') != std::string_view::npos;
  const bool afternoon = scanner.take_word({"pm", "p"});
  if (afternoon || scanner.take_word({"am", "a"})) {
    scanner.take({".m.", ".M."});
    hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (afternoon ? 12 : 0);
  }
  stamp.clock = Minutes{hour * 60 + minute};
  const int second = digits_value(seconds, 2, 2);
  return hour >= 0 && minute >= 0 && minute < 60 && second >= 0 && second < 60 && *stamp.clock <= kDay;
}

/// A sign and one small digit, as in +1, (+1) and +1d, is a day. An offset of an hour is +01, +01:00 or UTC+1.
bool take_day_mark(Scanner& scanner, Timestamp& stamp) {
  constexpr int kMostDaysAhead = 2;
  Scanner ahead = scanner;
  ahead.take_blanks();
  const bool bracketed = ahead.take({"("});
  const bool behind = ahead.take({"-", "\u2212"});
  if (!behind && !ahead.take({"+", "\u207a"})) {
    return false;
  }
  const int days = ahead.take({"\u00b9"}) ? 1 : digits_value(ahead.take_digits(), 1, 1);
  ahead.take_word({"d", "day", "days"});
  if (days < 1 || days > (behind ? 1 : kMostDaysAhead) || (bracketed && !ahead.take({")"})) || !ahead.done()) {
    return false;
  }
  stamp.day_mark = behind ? -days : days;
  scanner = ahead;
  return true;
}

bool take_zone(Scanner& scanner, Timestamp& stamp) {
  if (scanner.take_word({"l", "lt", "local"})) {
    take_day_mark(scanner, stamp);
    return true;
  }
  const bool named = scanner.take_word({"utc", "gmt"});
  if (named || scanner.take_word({"z"})) {
    stamp.offset = Minutes{0};
  }
  if (!named && take_day_mark(scanner, stamp)) {
    return true;
  }
  scanner.take_blanks();
  const bool behind = scanner.take({"-", "\u2212"});
  if (!behind && !scanner.take({"+"})) {
    return true;
  }
  const std::string_view digits = scanner.take_digits();
  const bool joined = digits.size() == 4;
  const int hours = digits_value(joined ? digits.substr(0, 2) : digits, 1, 2);
  int minutes = joined ? digits_value(digits.substr(2), 2, 2) : 0;
  if (!joined && scanner.take({":"})) {
    minutes = digits_value(scanner.take_digits(), 2, 2);
  }
  stamp.offset = Minutes{(behind ? -1 : 1) * (hours * 60 + minutes)};
  return hours >= 0 && hours < 24 && minutes >= 0 && minutes < 60;
}

void skip_currency(Scanner& scanner) {
  scanner.take_blanks();
  scanner.take({"$", "\u20ac", "\u00a3"});
  scanner.take_blanks();
}

/// The digits before the decimal mark, without what sets their thousands apart.
std::optional<std::string> take_whole_part(Scanner& scanner, DecimalMark mark) {
  std::string digits(scanner.take_digits());
  const bool may_group = !digits.empty() && digits.size() <= 3 && digits.front() != '0';
  for (Scanner ahead = scanner; may_group; scanner = ahead) {
    const bool apart = ahead.take({mark == DecimalMark::comma ? "." : ",", "'", "\u2019"}) || ahead.take_blanks();
    const std::string_view group = ahead.take_digits();
    if (!apart || group.empty()) {
      break;
    }
    if (group.size() != 3) {
      return std::nullopt;
    }
    digits += group;
  }
  return digits;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  Scanner scanner(text);
  skip_currency(scanner);
  const bool negative = scanner.take({"-", "\u2212"});
  if (!negative) {
    scanner.take({"+"});
  }
  skip_currency(scanner);
  std::optional<std::string> plain = take_whole_part(scanner, mark);
  if (!plain) {
    return std::nullopt;
  }
  if (scanner.take({mark == DecimalMark::comma ? "," : "."})) {
    plain->append(".").append(scanner.take_digits());
  }
  if (scanner.take({"e-", "E-"})) {
    plain->append("e-").append(scanner.take_digits());
  } else if (scanner.take({"e+", "E+", "e", "E"})) {
    plain->append("e").append(scanner.take_digits());
  }
  skip_currency(scanner);
  double value = 0;
  const char* end = plain->data() + plain->size();
  const std::from_chars_result result = std::from_chars(plain->data(), end, value);
  if (!scanner.done() || result.ec != std::errc() || result.ptr != end) {
    return std::nullopt;
  }
  return negative ? -value : value;
}

std::optional<bool> parse_yes_no(std::string_view text) {
  constexpr std::array<std::string_view, 12> kYes{"yes", "y",    "true", "t",    "on", "x",
                                                  "ja",  "wahr", "oui",  "vrai", "si", "verdadero"};
  constexpr std::array<std::string_view, 11> kNo{"",     "no",     "n",   "false", "f",    "off",
                                                 "nein", "falsch", "non", "faux",  "falso"};
  const std::string word = fold(text);
  const std::optional<double> number =
      parse_number(text, text.find(',') == std::string_view::npos ? DecimalMark::point : DecimalMark::comma);
  if (number == 1.0 || std::ranges::find(kYes, word) != kYes.end()) {
    return true;
  }
  if (number == 0.0 || std::ranges::find(kNo, word) != kNo.end()) {
    return false;
  }
  return std::nullopt;
}

std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order) {
  Scanner scanner(text);
  const std::optional<Date> date = take_date(scanner, order);
  if (!date) {
    return std::nullopt;
  }
  Timestamp stamp;
  stamp.date = *date;
  if (scanner.done()) {
    return stamp;
  }
  scanner.take({"T", "t", ",", " at"});
  scanner.take_blanks();
  return take_clock(scanner, stamp) && take_zone(scanner, stamp) && scanner.done() ? std::optional(stamp)
                                                                                   : std::nullopt;
}

std::optional<Timestamp> parse_clock(std::string_view text) {
  // A spreadsheet takes 0630 for a number, and saves it as 630 or 630.0.
  constexpr std::size_t kDigits = 4;
  const std::size_t digits = std::min(text.size(), text.find_first_not_of("0123456789"));
  std::string whole(text);
  if (const std::string_view rest = text.substr(digits); digits > 2 && (rest == ".0" || rest == ".00")) {
    whole.resize(digits);
  }
  if (digits == kDigits - 1 || (digits > 0 && digits < kDigits && digits == text.size())) {
    whole.insert(0, kDigits - digits, '0');
  }
  Scanner scanner(whole);
  Timestamp stamp;
  return digits <= kDigits && take_clock(scanner, stamp) && take_zone(scanner, stamp) && scanner.done()
             ? std::optional(stamp)
             : std::nullopt;
}

bool is_missing(std::string_view text) {
  if (text.empty() || is_digit(text.front())) {
    return text.empty();
  }
  constexpr std::array<std::string_view, 11> kWords{"NA",  "N/A", "n/a",  "NULL", "null", "NaN",
                                                    "nan", "NaT", "<NA>", "None", "\\N"};
  return std::ranges::find(kWords, text) != kWords.end();
}

std::optional<Time> parse_instant(std::string_view text) {
  const std::optional<Timestamp> stamp = parse_timestamp(text, DateOrder::day_first);
  if (!stamp || !stamp->clock || stamp != parse_timestamp(text, DateOrder::month_first)) {
    return std::nullopt;
  }
  const Time written{(midnight(stamp->date) + *stamp->clock).time_since_epoch()};
  if (stamp->offset) {
    return written - *stamp->offset + stamp->day_mark.value_or(0) * kDay;
  }
  // A zone is required here, so +1 can only be one.
  return stamp->day_mark ? std::optional(written - Minutes{*stamp->day_mark * 60}) : std::nullopt;
}

}  // namespace irops
