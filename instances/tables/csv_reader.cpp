#include "instances/tables/csv_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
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

/// As `fold`, and without punctuation: "Flt. No." is fltno, and "STD (UTC)" is stdutc.
std::string bare(std::string_view heading) {
  std::string name = fold(heading);
  std::erase_if(name, [](char c) { return std::string_view("#./()[]:*").find(c) != std::string_view::npos; });
  return name;
}

constexpr std::array<std::string_view, 4> kUtcEndings{"utc", "gmt", "z", "zulu"};
constexpr std::array<std::string_view, 4> kLocalEndings{"lt", "l", "loc", "local"};

bool is_heading_of_time(std::string_view heading, std::string_view name) {
  if (!heading.starts_with(name)) {
    return false;
  }
  heading.remove_prefix(name.size());
  return std::ranges::count(kUtcEndings, heading) + std::ranges::count(kLocalEndings, heading) > 0;
}

/// Gives each heading to the first column that wants it, so that Dep is an airport beside STD, and a time beside From.
class Headings {
 public:
  explicit Headings(const Record& cells) : claimed_(cells.size(), false) {
    for (std::size_t index = 0; index < cells.size(); ++index) {
      folded_.push_back(fold(cells[index].substr(cells[index].starts_with('#') ? 1 : 0)));
      bare_.push_back(bare(cells[index]));
    }
  }

  std::optional<std::size_t> claim(const Column& column) {
    std::optional<std::size_t> found = claim(column.name, column.is_time);
    for (const std::string_view alias : column.aliases) {
      found = found ? found : claim(alias, column.is_time);
    }
    return found;
  }

 private:
  std::optional<std::size_t> claim(std::string_view spelling, bool is_time) {
    const std::string name = fold(spelling);
    for (const bool loosely : {false, true}) {
      for (std::size_t index = 0; index < claimed_.size(); ++index) {
        const bool fits = loosely ? bare_[index] == name || (is_time && is_heading_of_time(bare_[index], name))
                                  : folded_[index] == name;
        if (fits && !claimed_[index]) {
          claimed_[index] = true;
          return index;
        }
      }
    }
    return std::nullopt;
  }

  std::vector<std::string> folded_;
  std::vector<std::string> bare_;
  std::vector<bool> claimed_;
};

HeaderGuess guess_header(std::string_view text, char delimiter, std::span<const Column> columns) {
  HeaderGuess guess;
  guess.delimiter = delimiter;
  guess.cells.start(text, delimiter);
  Headings headings(guess.cells);
  for (const Column& column : columns) {
    const std::optional<std::size_t> position = guess.positions.emplace_back(headings.claim(column));
    guess.matches += position ? 1 : 0;
    guess.complete = guess.complete && (position || !column.required);
  }
  return guess;
}

bool is_blank_row(std::string_view text) {
  return trim(text).find_first_not_of(",;\t| \"") == std::string_view::npos;
}

bool is_row_number(std::string_view cell) {
  return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

/// What pandas and R call their row numbers, once a table has been read and saved again.
bool is_heading_of_row_numbers(std::string_view heading) {
  return heading.starts_with("Unnamed: 0") || heading == "index" || heading == "level_0" || heading == "X" ||
         heading == "...1" || heading == "rownames";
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

CsvReader::CsvReader(const Source& source, std::span<const Column> columns, const Diagnostics& diagnostics,
                     const HeaderOptions& options)
    : name_(source.name), lines_(source, diagnostics), positions_(columns.size()) {
  find_header(columns, diagnostics, options);
}

void CsvReader::find_header(std::span<const Column> columns, const Diagnostics& diagnostics,
                            const HeaderOptions& options) {
  std::optional<HeaderGuess> best;
  std::deque<Line> seen;
  while (seen.size() < kMostTitleLines && !(best && best->complete)) {
    const std::optional<std::string_view> text = next_line();
    if (!text) {
      break;
    }
    if (is_blank_row(*text)) {
      continue;
    }
    seen.emplace_back(taken_.first, *text);
    // R's write.table puts blanks between cells, and quotes every heading.
    for (const char delimiter : std::string(kDelimiters) + (text->starts_with('"') ? " " : "")) {
      HeaderGuess guess = guess_header(*text, delimiter, columns);
      guess.line = taken_.first;
      if (!best || std::pair(guess.complete, guess.matches) > std::pair(best->complete, best->matches)) {
        best = std::move(guess);
      }
    }
  }
  if (!best) {
    return;
  }
  if (best->matches == 0 && options.columns_by_position > 0 &&
      take_columns_by_position(columns.first(options.columns_by_position), seen.front(), diagnostics)) {
    held_ = std::move(seen);
    return;
  }
  header_ = best->cells;
  delimiter_ = best->delimiter;
  positions_ = best->positions;
  line_ = best->line;
  check_header(columns, options.refuses_missing_columns);
  if (!best->complete) {
    return;
  }
  for (std::size_t index = 0; index < header_.size(); ++index) {
    if (header_[index].empty()) {
      unnamed_.push_back(index);
    }
  }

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
  find_row_names(diagnostics);
}

bool CsvReader::take_columns_by_position(std::span<const Column> columns, const Line& first,
                                         const Diagnostics& diagnostics) {
  std::size_t cells = 0;
  for (const char delimiter : kDelimiters) {
    row_.start(first.second, delimiter);
    if (row_.size() > cells) {
      cells = row_.size();
      delimiter_ = delimiter;
    }
  }
  row_.start(first.second, delimiter_);
  cells = std::min(cells, columns.size());
  // A row of any table has a digit, or the slash of a zone's name. A misspelt header has neither.
  if (first.second.find_first_of("0123456789/") == std::string::npos || row_.filled(cells) > 0 ||
      std::ranges::any_of(columns.subspan(cells), &Column::required)) {
    return false;
  }
  std::vector<std::string> names;
  for (std::size_t column = 0; column < cells; ++column) {
    positions_[column] = column;
    names.emplace_back(columns[column].name);
  }
  header_.start(std::string(cells - 1, ','), ',');
  diagnostics.warning({name_, first.first, "has no header, so its columns are taken to be " + name_list(names),
                       "add a line that names them"});
  return true;
}

void CsvReader::find_row_names(const Diagnostics& diagnostics) {
  // R's write.table starts each row with its number, and gives that no place in the header. A delimiter at the end of
  // each row, or a decimal comma, makes rows as long, but does not come with such numbers.
  constexpr std::size_t kRowsSampled = 30;
  bool last_is_filled = false;
  while (held_.size() < kRowsSampled) {
    const std::optional<std::string_view> text = lines_.next();
    if (!text) {
      break;
    }
    held_.emplace_back(lines_.line(), *text);
    if (is_blank_row(*text)) {
      continue;
    }
    const bool closed = row_.start(*text, delimiter_);
    if (!closed || row_.size() != header_.size() + 1 || !is_row_number(row_[0]) ||
        (!text->starts_with('"') && row_[0] != std::to_string(held_.size()))) {
      return;
    }
    last_is_filled = last_is_filled || !row_[header_.size()].empty();
  }
  if (last_is_filled && (held_.size() > 1 || held_.front().second.starts_with('"'))) {
    row_names_ = 1;
    diagnostics.warning({name_, line_, "each row has a number before the cells that the header names, which is skipped",
                         "if it is no row number, give it a heading"});
  }
}

bool CsvReader::is_claimed(std::size_t position) const {
  return std::ranges::find(positions_, std::optional(position)) != positions_.end();
}

void CsvReader::check_header(std::span<const Column> columns, bool refuses_missing) const {
  std::vector<std::string> missing;
  std::string remedy;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::string_view name = columns[column].name;
    const std::string found_as = fold(heading(column));
    Nearest nearest(name);
    for (std::size_t index = 0; index < header_.size(); ++index) {
      if (header_[index].empty() || is_claimed(index)) {
        continue;
      }
      if (!has(column)) {
        nearest.consider(header_[index]);
      } else if (fold(header_[index]) == found_as) {
        throw InputError(name_, line_, fmt::format("the column {} appears twice", quote(header_[index])),
                         "remove or rename one");
      }
    }
    const std::string rename =
        fmt::format("if {} is meant for {}, rename that column", quote(nearest.best()), missing.empty() ? "it" : name);
    if (!has(column) && columns[column].required) {
      missing.push_back(quote(name));
      remedy = remedy.empty() && nearest.close() ? rename : remedy;
    }
  }
  if (!missing.empty() && refuses_missing) {
    throw InputError(name_, line_,
                     fmt::format("the header has no column{} {}", missing.size() > 1 ? "s" : "", name_list(missing)),
                     remedy.empty() ? "it needs the columns " + required_names(columns) : remedy);
  }
}

bool CsvReader::heading_says_utc(std::size_t column) const {
  const std::string name = bare(heading(column));
  return std::ranges::any_of(kUtcEndings, [&](std::string_view ending) { return name.ends_with(ending); });
}

std::vector<std::string> CsvReader::unknown_headings() const {
  std::vector<std::string> headings;
  for (std::size_t index = 0; index < header_.size(); ++index) {
    if (!header_[index].empty() && !is_claimed(index) && (index > 0 || !is_heading_of_row_numbers(header_[0]))) {
      headings.emplace_back(header_[index]);
    }
  }
  return headings;
}

std::size_t CsvReader::cell_without_heading() const {
  for (const std::size_t position : unnamed_) {
    const std::string_view cell = row_[position + row_names_];
    if (!cell.empty() && (position > 0 || !is_row_number(cell))) {
      return position + row_names_ + 1;
    }
  }
  return 0;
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
  if (!held_.empty()) {
    taken_ = std::move(held_.front());
    held_.pop_front();
    return taken_.second;
  }
  if (lines_.line() - line_ > kMaxBlankLines) {
    throw InputError(name_, line_ + 1, "starts more than the limit of 2 million blank lines", "delete them");
  }
  const std::optional<std::string_view> text = lines_.next();
  taken_.first = lines_.line();
  return text;
}

bool CsvReader::next() {
  while (std::optional<std::string_view> text = next_line()) {
    const std::size_t first_line = taken_.first;
    for (bool closed = row_.start(*text, delimiter_); !closed; closed = row_.resume(*text, delimiter_)) {
      text = next_line();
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
