#include "instances/tables/csv_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "instances/limits.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

constexpr std::string_view kDelimiters = ",;\t|";
/// A header is looked for in this many lines that are not blank.
constexpr std::size_t kMostTitleLines = 30;

/// One line, split by one delimiter, tried as the header.
struct HeaderGuess {
  Record cells;
  char delimiter = ',';
  std::size_t line = 0;
  std::vector<std::optional<std::size_t>> positions;
  std::size_t matches = 0;
  bool complete = true;
};

HeaderGuess guess_header(std::string_view text, char delimiter, std::span<const Column> columns) {
  HeaderGuess guess;
  guess.delimiter = delimiter;
  guess.cells.start(text, delimiter);
  std::vector<std::string> names;
  for (std::size_t index = 0; index < guess.cells.size(); ++index) {
    const std::string_view cell = guess.cells[index];
    names.push_back(fold(cell.starts_with('#') ? cell.substr(1) : cell));
  }
  for (const Column& column : columns) {
    auto found = std::ranges::find(names, fold(column.name));
    for (const std::string_view alias : column.aliases) {
      found = found == names.end() ? std::ranges::find(names, fold(alias)) : found;
    }
    const bool present = found != names.end();
    guess.positions.push_back(present ? std::optional<std::size_t>(found - names.begin()) : std::nullopt);
    guess.matches += present ? 1 : 0;
    guess.complete = guess.complete && (present || !column.required);
  }
  return guess;
}

/// Moves quoted text from `next` to `kept`, and passes its closing quotation mark. False if `end` comes first.
bool unquote(char*& next, const char* end, char*& kept) {
  while (next != end) {
    if (*next == '"' && (++next == end || *next != '"')) {
      return true;
    }
    *kept++ = *next++;
  }
  return false;
}

std::string required_names(std::span<const Column> columns) {
  std::string names;
  for (const Column& column : columns) {
    if (column.required) {
      names += (names.empty() ? "" : ", ") + std::string(column.name);
    }
  }
  return names;
}

}  // namespace

bool Record::start(std::string_view line, char delimiter) {
  text_.clear();
  ends_.clear();
  return split(line, delimiter, false);
}

bool Record::resume(std::string_view line, char delimiter) {
  text_ += '\n';
  return split(line, delimiter, true);
}

bool Record::split(std::string_view line, char delimiter, bool quoted) {
  // This sees every byte of a large import, so cells stay where they are, and a last delimiter ends every scan.
  const std::size_t start = text_.size();
  text_.append(line) += delimiter;
  char* const text = text_.data();
  const char* const end = text + text_.size();
  for (char* next = text + start; next != end; ++next) {
    while (!quoted && *next == ' ' && delimiter != ' ') {
      ++next;
    }
    if (quoted || *next == '"') {
      char* kept = next;
      next += quoted ? 0 : 1;
      if (!unquote(next, end - 1, kept)) {
        text_.resize(static_cast<std::size_t>(kept - text));
        return false;
      }
      quoted = false;
      while (*next != delimiter) {
        *kept++ = *next++;
      }
      std::fill(kept, next, ' ');
    }
    while (*next != delimiter) {
      ++next;
    }
    ends_.push_back(static_cast<std::size_t>(next - text));
  }
  return true;
}

std::string_view Record::operator[](std::size_t index) const {
  if (index >= ends_.size()) {
    return {};
  }
  const std::size_t begin = index == 0 ? 0 : ends_[index - 1] + 1;
  return trim({text_.data() + begin, ends_[index] - begin});
}

std::size_t Record::filled(std::size_t first) const {
  std::size_t count = 0;
  for (std::size_t index = first; index < size(); ++index) {
    count += (*this)[index].empty() ? 0 : 1;
  }
  return count;
}

CsvReader::CsvReader(const Source& source, std::span<const Column> columns, const Diagnostics& diagnostics)
    : name_(source.name), lines_(source, diagnostics), positions_(columns.size()) {
  find_header(columns, diagnostics);
}

void CsvReader::find_header(std::span<const Column> columns, const Diagnostics& diagnostics) {
  std::optional<HeaderGuess> best;
  std::vector<std::pair<std::size_t, std::string>> seen;
  while (seen.size() < kMostTitleLines && !(best && best->complete)) {
    const std::optional<std::string_view> text = next_line();
    if (!text) {
      break;
    }
    if (trim(*text).find_first_not_of(",;\t| \"") == std::string_view::npos) {
      continue;
    }
    seen.emplace_back(lines_.line(), *text);
    for (const char delimiter : kDelimiters) {
      HeaderGuess guess = guess_header(*text, delimiter, columns);
      guess.line = lines_.line();
      if (!best || std::pair(guess.complete, guess.matches) > std::pair(best->complete, best->matches)) {
        best = std::move(guess);
      }
    }
  }
  if (!best) {
    return;
  }
  header_ = best->cells;
  delimiter_ = best->delimiter;
  positions_ = best->positions;
  line_ = best->line;
  check_header(columns, diagnostics);

  // Sorting a sheet can move its header down among the rows.
  seen.pop_back();
  const auto needed = static_cast<std::size_t>(std::ranges::count(columns, true, &Column::required));
  for (const auto& [line, text] : seen) {
    row_.start(text, delimiter_);
    if (row_.filled() >= needed && std::ranges::any_of(text, is_digit)) {
      diagnostics.warning({name_, line, quote(text) + " is above the header, and is skipped as a title",
                           "if it is a row, move it below the header"});
    }
  }
}

void CsvReader::check_header(std::span<const Column> columns, const Diagnostics& diagnostics) const {
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::string_view name = columns[column].name;
    const std::string found_as = has(column) ? fold(header_[*positions_[column]]) : "";
    Nearest nearest(name);
    for (std::size_t index = 0; index < header_.size(); ++index) {
      if (header_[index].empty() || std::ranges::find(positions_, std::optional(index)) != positions_.end()) {
        continue;
      }
      if (!has(column)) {
        nearest.consider(header_[index]);
      } else if (fold(header_[index]) == found_as) {
        throw InputError(name_, line_, fmt::format("the column {} appears twice", quote(header_[index])),
                         "remove or rename one");
      }
    }
    const std::string rename = fmt::format("if {} is meant for it, rename that column", quote(nearest.best()));
    if (!has(column) && columns[column].required) {
      throw InputError(name_, line_, fmt::format("the header has no column {}", quote(name)),
                       nearest.close() ? rename : "it needs the columns " + required_names(columns));
    }
    if (nearest.close() && columns[column].warn_of_slips) {
      diagnostics.warning({name_, line_, fmt::format("the header has no column {}", quote(name)), rename});
    }
  }
}

bool CsvReader::repeats_header() const {
  for (std::size_t index = 0; index < header_.size(); ++index) {
    if (row_[index] != header_[index]) {
      return false;
    }
  }
  return header_.filled() > 1;  // In a single column it could be a name.
}

std::optional<std::string_view> CsvReader::next_line() {
  if (lines_.line() - line_ > kMaxBlankLines) {
    throw InputError(name_, line_ + 1, "starts more than the limit of 2 million blank lines", "delete them");
  }
  return lines_.next();
}

bool CsvReader::next() {
  while (std::optional<std::string_view> text = next_line()) {
    const std::size_t first_line = lines_.line();
    for (bool closed = row_.start(*text, delimiter_); !closed; closed = row_.resume(*text, delimiter_)) {
      text = lines_.next();
      if (!text || row_.bytes() > kMaxLineBytes) {
        throw InputError(name_, first_line, "a quotation mark opens a cell that is not closed within 1 MB",
                         "close it, and double any quotation mark inside a cell");
      }
    }
    if ((!row_[0].empty() || row_.filled() > 0) && !repeats_header()) {
      line_ = first_line;
      return true;
    }
  }
  return false;
}

}  // namespace irops
