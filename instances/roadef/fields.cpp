#include "instances/roadef/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "instances/limits.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "instances/time_zone.hpp"

namespace irops::roadef {
namespace {

template <typename Number>
std::optional<Number> whole_text_as(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// Whether the text has a digit wherever the pattern has a 9, and is otherwise the same.
bool has_shape(std::string_view text, std::string_view pattern) {
  return std::ranges::equal(text, pattern,
                            [](char own, char wanted) { return wanted == '9' ? is_digit(own) : own == wanted; });
}

int two_digits(std::string_view text, std::size_t place) {
  return 10 * (text[place] - '0') + (text[place + 1] - '0');
}

}  // namespace

bool Fields::done() const {
  std::string_view rest = rest_;
  const std::string_view next = take_word(rest);
  return next.empty() || next == "#";
}

std::string_view Fields::word(std::string_view what) {
  if (done()) {
    fail(fmt::format("the line ends before its {}", what), "give every field, with blanks between them");
  }
  const std::string_view text = take_word(rest_);
  if (text.size() > kMaxNameBytes) {
    fail(fmt::format("{} {} is too long", what, quote(text)), "put blanks between the fields");
  }
  return text;
}

int Fields::integer(std::string_view what, int least, int most) {
  const std::string_view text = word(what);
  const std::optional<int> value = whole_text_as<int>(text);
  if (!value || *value < least || *value > most) {
    fail(fmt::format("{} cannot be {}", what, quote(text)),
         fmt::format("give a whole number from {} to {}", least, most));
  }
  return *value;
}

double Fields::amount(std::string_view what) {
  constexpr double kMostAmount = 1e6;  // Weighted and added up, it stays within the limit on a cost.
  const std::string_view text = word(what);
  const std::optional<double> value = whole_text_as<double>(text);
  if (!value || !(*value >= 0 && *value <= kMostAmount)) {
    fail(fmt::format("{} cannot be {}", what, quote(text)), "give a number from 0 to a million, such as 287.5");
  }
  return *value;
}

Time Fields::date() {
  constexpr int kCentury = 2000;
  const std::string_view text = word("date");
  if (has_shape(text, "99/99/99")) {
    const auto day = std::chrono::year{kCentury + two_digits(text, 6)} / two_digits(text, 3) / two_digits(text, 0);
    if (day.ok() && static_cast<int>(day.year()) <= TimeZone::kLastYear) {
      return std::chrono::time_point_cast<Minutes>(std::chrono::sys_days{day});
    }
  }
  fail(quote(text) + " is not a date", "write it as 07/01/06, with the day first");
}

Minutes Fields::clock() {
  const std::string_view text = word("time");
  const bool marked = has_shape(text, "99:99+9");
  if (!(marked || has_shape(text, "99:99")) || two_digits(text, 0) > 23 || two_digits(text, 3) > 59) {
    fail(quote(text) + " is not a time", "write it as 13:05, or as 00:10+1 for the next day");
  }
  return Minutes{60 * two_digits(text, 0) + two_digits(text, 3)} + (marked ? text.back() - '0' : 0) * kDay;
}

Time Fields::date_and_clock() {
  const Time day = date();
  return day + clock();
}

Cabin Fields::cabin() {
  return kCabins[kCabinLetters.find(letter("cabin", kCabinLetters))];
}

char Fields::letter(std::string_view what, std::string_view letters) {
  const std::string_view text = word(what);
  if (text.size() != 1 || letters.find(text.front()) == std::string_view::npos) {
    fail(fmt::format("{} cannot be {}", what, quote(text)), fmt::format("give one of the letters {}", letters));
  }
  return text.front();
}

Fields Fields::parts(std::string_view field, char separator, std::string& text) const {
  text = field;
  std::ranges::replace(text, separator, ' ');
  return {file_, line_, text};
}

void Fields::fail(const std::string& fault, const std::string& remedy) const {
  throw InputError(file_, line_, fault, remedy);
}

void read_lines(const std::filesystem::path& file, const Diagnostics& diagnostics,
                const std::function<void(Fields&)>& read_line) {
  LineReader lines(file_source(file), diagnostics);
  while (const std::optional<std::string_view> line = lines.next()) {
    const std::string_view text = trim(*line);
    if (text.starts_with('#')) {
      return;
    }
    if (lines.line() > kMaxRows) {
      throw InputError(file, lines.line(), "has too many lines", "check that it is a file of the challenge");
    }
    if (!text.empty() && !text.starts_with('%')) {
      Fields fields(file, lines.line(), text);
      read_line(fields);
      if (!fields.done()) {
        fields.fail(quote(fields.word("")) + " is one field too many", "remove it");
      }
    }
  }
}

}  // namespace irops::roadef
